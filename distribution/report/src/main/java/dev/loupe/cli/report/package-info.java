/** The pages that show a run: its report, and the same page live. */
@NullMarked
package dev.loupe.cli.report;

import org.jspecify.annotations.NullMarked;
