package dev.loupe.api.input;

/**
 * The pictures as an input stores them. To be shown they are stretched to square pixels, then mirrored left for right,
 * then {@linkplain FrameSource#quarterTurns turned}.
 */
public record StoredShape(int width, int height, boolean mirrored) {}
