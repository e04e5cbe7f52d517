/** The threads on which background jobs run. */
@NullMarked
package dev.loupe.runtime.internal.job;

import org.jspecify.annotations.NullMarked;
