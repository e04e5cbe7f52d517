/** One run: its object graph, threads, frame loop and record. */
@NullMarked
package dev.loupe.runtime.internal.run;

import org.jspecify.annotations.NullMarked;
