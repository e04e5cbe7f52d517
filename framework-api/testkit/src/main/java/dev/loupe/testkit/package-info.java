/** Fakes and helpers for testing parts. */
@NullMarked
package dev.loupe.testkit;

import org.jspecify.annotations.NullMarked;
