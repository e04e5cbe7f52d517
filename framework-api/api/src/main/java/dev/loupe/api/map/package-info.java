/** Keyframes, landmarks, and the store that holds them. */
@NullMarked
package dev.loupe.api.map;

import org.jspecify.annotations.NullMarked;
