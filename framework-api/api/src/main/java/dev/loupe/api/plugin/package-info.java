/** How a plugin declares its parts, and what the runtime gives them. */
@NullMarked
package dev.loupe.api.plugin;

import org.jspecify.annotations.NullMarked;
