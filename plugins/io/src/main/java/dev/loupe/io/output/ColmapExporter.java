package dev.loupe.io.output;

import dev.loupe.api.input.InputException;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.List;

/** A sparse model for dense reconstruction and Gaussian splatting. */
@Part(
        name = "colmap",
        doc = "A COLMAP text model of the largest map, with its keyframes' images made those of ideal pinholes.")
public final class ColmapExporter implements Exporter {
    public ColmapExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        ColmapModel model = new ColmapModel(result);
        for (ColmapModel.Shot shot : model.shots()) {
            byte[] jpeg = result.picture(shot.keyframe())
                    .orElseThrow(() -> new InputException("the map has no picture of keyframe " + shot.keyframe()
                            + "; make it without --no-pictures"))
                    .jpeg();
            folder.write("images/" + shot.name(), out -> out.write(shot.view().render(jpeg)));
        }
        // COLMAP's commands take the folder itself, and splatting tools look in sparse/0.
        for (String place : List.of("", "sparse/0/")) {
            folder.writeText(place + "cameras.txt", model::writeCameras);
            folder.writeText(place + "images.txt", model::writeImages);
            folder.writeText(place + "points3D.txt", model::writePoints);
        }
    }
}
