/** How far a result can be trusted, and the checks that decide it. */
@NullMarked
package dev.loupe.api.verdict;

import org.jspecify.annotations.NullMarked;
