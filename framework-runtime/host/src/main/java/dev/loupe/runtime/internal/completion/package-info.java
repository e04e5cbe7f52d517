/** Completes a pipeline for the inputs at hand, by the capabilities that the installed parts offer. */
@NullMarked
package dev.loupe.runtime.internal.completion;

import org.jspecify.annotations.NullMarked;
