/** Commands that run in processes of their own, here or on a cluster. Spark's jar has a copy, so this uses the JDK alone. */
@NullMarked
package dev.loupe.cli.task;

import org.jspecify.annotations.NullMarked;
