package dev.loupe.io;

import dev.loupe.api.plugin.LoupePlugin;
import java.util.List;

/** The input formats. */
public final class IoPlugin implements LoupePlugin {
    @Override
    public List<Class<?>> parts() {
        return List.of(
                VideoFormat.class,
                ImageFolderFormat.class,
                KittiFormat.class,
                EurocFormat.class,
                TumFormat.class,
                DsoFormat.class);
    }
}
