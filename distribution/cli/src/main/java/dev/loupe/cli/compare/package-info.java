/** Many runs, side by side. */
@NullMarked
package dev.loupe.cli.compare;

import org.jspecify.annotations.NullMarked;
