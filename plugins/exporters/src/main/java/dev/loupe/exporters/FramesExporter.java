package dev.loupe.exporters;

import dev.loupe.api.output.Decimals;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.Locale;

@Part(name = "frames", doc = "frames.csv, a row for every frame.", offers = Capability.EVERY_RUN)
final class FramesExporter implements Exporter {
    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        folder.writeText("frames.csv", out -> {
            out.write("index,time,status,map,keyframe,inliers,ms,doubtful\n");
            for (FrameResult frame : result.frames()) {
                out.write(frame.index() + "," + Decimals.fixed(frame.time(), 6) + ","
                        + frame.status().name().toLowerCase(Locale.ROOT) + "," + frame.map() + ","
                        + (frame.isKeyframe() ? 1 : 0) + "," + frame.inliers() + ","
                        + Decimals.fixed(frame.milliseconds(), 2) + "," + (frame.isDoubtful() ? 1 : 0) + "\n");
            }
        });
    }
}
