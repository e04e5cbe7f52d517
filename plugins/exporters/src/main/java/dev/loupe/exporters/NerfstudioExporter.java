package dev.loupe.exporters;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Rotation;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

@Part(
        name = "nerfstudio",
        doc =
                "nerfstudio's transforms.json for the largest map, with its points and images made those of ideal pinholes.")
final class NerfstudioExporter implements Exporter {
    private static final String POINTS = "sparse_pc.ply";

    /** Its cameras look along -z with y up. */
    private static final Pose VIEW_FROM_OPENGL = new Pose(Rotation.ofMatrix(1, 0, 0, 0, -1, 0, 0, 0, -1), Vec3.ZERO);

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        List<ImageSet.Entry> images = new ImageSet(result, folder).write(rendered -> {});
        boolean oneLens = images.stream().map(ImageSet.Entry::view).distinct().count() == 1;
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        root.put("camera_model", "OPENCV").put("ply_file_path", POINTS);
        result.verdict().ifPresent(verdict -> SummaryExporter.describe(verdict, root.putObject("verdict")));
        if (oneLens) {
            describe(images.get(0).view(), root);
        }
        ArrayNode frames = root.putArray("frames");
        for (ImageSet.Entry image : images) {
            ObjectNode frame = frames.addObject().put("file_path", "images/" + image.name());
            if (!oneLens) {
                describe(image.view(), frame);
            }
            double[] numbers = Rows.matrix(image.viewFromWorld().inverse().times(VIEW_FROM_OPENGL));
            ArrayNode matrix = frame.putArray("transform_matrix");
            for (int row = 0; row < 3; row++) {
                Arrays.stream(numbers, 4 * row, 4 * row + 4).forEach(matrix.addArray()::add);
            }
            matrix.addArray().add(0.0).add(0.0).add(0.0).add(1.0);
        }
        folder.writeText("transforms.json", out -> out.write(root.toPrettyString() + "\n"));
        PlyExporter.write(result, folder, POINTS);
    }

    private static void describe(PinholeView view, ObjectNode json) {
        json.put("w", view.width()).put("h", view.height());
        json.put("fl_x", view.focal()).put("fl_y", view.focal());
        json.put("cx", view.width() / 2.0).put("cy", view.height() / 2.0);
        Stream.of("k1", "k2", "p1", "p2").forEach(key -> json.put(key, 0.0));
    }
}
