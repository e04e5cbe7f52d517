/** What the bundles' trackers and mappers share. Public classes serve other plugins. */
@NullMarked
package dev.loupe.tracking;

import org.jspecify.annotations.NullMarked;
