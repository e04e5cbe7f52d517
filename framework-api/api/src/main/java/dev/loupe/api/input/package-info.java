/** Frames, where they come from, and the reading of users' files. */
@NullMarked
package dev.loupe.api.input;

import org.jspecify.annotations.NullMarked;
