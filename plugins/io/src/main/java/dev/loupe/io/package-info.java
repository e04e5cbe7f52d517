/** Videos, streams, images and datasets' layouts as frames. */
@NullMarked
package dev.loupe.io;

import org.jspecify.annotations.NullMarked;
