/** Loading plugin jars, and the catalogue of what they provide. */
@NullMarked
package dev.loupe.runtime.internal.plugin;

import org.jspecify.annotations.NullMarked;
