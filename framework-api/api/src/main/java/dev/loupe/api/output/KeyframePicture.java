package dev.loupe.api.output;

/**
 * What a keyframe looked like. The arrays are not to be changed.
 *
 * @param jpeg the frame, at the size of its camera
 * @param thumbnail a small JPEG of it
 * @param colours the red, green and blue at each of its features
 */
public record KeyframePicture(byte[] jpeg, byte[] thumbnail, byte[] colours) {}
