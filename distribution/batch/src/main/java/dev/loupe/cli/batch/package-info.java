/** Many recordings, mapped side by side. */
@NullMarked
package dev.loupe.cli.batch;

import org.jspecify.annotations.NullMarked;
