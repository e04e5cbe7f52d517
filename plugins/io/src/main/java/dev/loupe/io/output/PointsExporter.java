package dev.loupe.io.output;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.List;

/** The point cloud. */
@Part(
        name = "points",
        doc = "points.ply, the largest map's landmarks that have a degree of parallax or more.",
        offers = Capability.EVERY_RUN)
public final class PointsExporter implements Exporter {
    public PointsExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        List<Vec3> points = PointCloud.of(result);
        folder.writeText("points.ply", out -> {
            out.write("ply\nformat ascii 1.0\nelement vertex " + points.size()
                    + "\nproperty float x\nproperty float y\nproperty float z\nend_header\n");
            for (Vec3 point : points) {
                out.write(Numbers.fixed(point.x(), 4) + " " + Numbers.fixed(point.y(), 4) + " "
                        + Numbers.fixed(point.z(), 4) + "\n");
            }
        });
    }
}
