/** The user's own folder of plugins, and fetching them from Maven repositories. */
@NullMarked
package dev.loupe.cli.share;

import org.jspecify.annotations.NullMarked;
