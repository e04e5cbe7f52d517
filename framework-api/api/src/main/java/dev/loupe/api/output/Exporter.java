package dev.loupe.api.output;

import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import java.io.IOException;

/**
 * Writes a result as files. Those whose {@link Part} offers {@link Capability#EVERY_RUN} are called after each run,
 * also one that failed, was interrupted or has no pose. Called on one thread, when nothing changes the map any more.
 */
public interface Exporter {
    /** Writes its files. Poses are world-from-camera, and no text depends on the user's locale. */
    void export(RunResult result, OutputFolder folder) throws IOException;
}
