/** Learned features on ONNX Runtime. It uses only what is published, as an outsider's plugin would. */
@NullMarked
package dev.loupe.onnx;

import org.jspecify.annotations.NullMarked;
