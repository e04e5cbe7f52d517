/** From JSON and overrides to a checked choice of parts. */
@NullMarked
package dev.loupe.runtime.internal.config;

import org.jspecify.annotations.NullMarked;
