package dev.loupe.exporters;

import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.List;

/** A sparse model for dense reconstruction and Gaussian splatting. */
@Part(
        name = "colmap",
        doc = "A COLMAP model of the largest map, as text and binary, with images made those of ideal pinholes.")
public final class ColmapExporter implements Exporter {
    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        ImageObservations observations = new ImageObservations(result);
        List<ImageSet.Entry> images = new ImageSet(result, folder).write(observations::add);
        ColmapModel model = new ColmapModel(images, observations.points());
        // COLMAP's commands take the folder itself, and splatting tools look in sparse/0.
        for (String place : List.of("", "sparse/0/")) {
            model.writeTo(folder, place, Remarks.verdict(result, "#"));
        }
    }
}
