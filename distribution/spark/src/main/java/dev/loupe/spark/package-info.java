/** Runs Loupe's tasks on Apache Spark. */
@NullMarked
package dev.loupe.spark;

import org.jspecify.annotations.NullMarked;
