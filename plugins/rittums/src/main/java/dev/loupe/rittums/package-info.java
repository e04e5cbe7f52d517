/** The tracker and mapper of the Rittums thesis, chapter 3. */
@NullMarked
package dev.loupe.rittums;

import org.jspecify.annotations.NullMarked;
