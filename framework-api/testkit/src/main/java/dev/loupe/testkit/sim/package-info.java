/** A seeded simulator of a drive through streets, with exact poses, for any camera model. */
@NullMarked
package dev.loupe.testkit.sim;

import org.jspecify.annotations.NullMarked;
