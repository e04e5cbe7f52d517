package dev.loupe.api.slam;

/** A closed loop: {@code keyframe} shows the place of the earlier {@code matchedKeyframe}. */
public record Loop(int keyframe, int matchedKeyframe) {}
