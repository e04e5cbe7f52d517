/** Commands that run in their own processes, here or on a cluster. Spark's jar has a copy, so it needs no library. */
@NullMarked
package dev.loupe.cli.task;

import org.jspecify.annotations.NullMarked;
