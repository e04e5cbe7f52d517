/** Steps of closing a loop or joining two maps: checking a revisit, fusing it and spreading its error. */
@NullMarked
package dev.loupe.toolkit.loop;

import org.jspecify.annotations.NullMarked;
