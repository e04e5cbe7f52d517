package dev.loupe.song;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The Song bundle's own part. */
public final class SongPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(SongTracker.class);
    }
}
