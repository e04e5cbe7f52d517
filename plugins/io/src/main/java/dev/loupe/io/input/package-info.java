/** Videos and folders of images. */
@NullMarked
package dev.loupe.io.input;

import org.jspecify.annotations.NullMarked;
