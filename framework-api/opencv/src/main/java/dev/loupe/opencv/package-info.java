/** OpenCV for plugins. A native library belongs to one class loader, so the host loads it for all. */
@NullMarked
package dev.loupe.opencv;

import org.jspecify.annotations.NullMarked;
