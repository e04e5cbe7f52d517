package dev.loupe.exporters;

import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.Decimals;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PointCloud;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Capability;
import dev.loupe.api.plugin.Part;
import java.io.IOException;

@Part(
        name = "ply",
        doc = "points.ply, the largest map's landmarks that have a degree of parallax or more, in colour.",
        offers = Capability.EVERY_RUN)
final class PlyExporter implements Exporter {
    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        write(result, folder, "points.ply");
    }

    static void write(RunResult result, OutputFolder folder, String name) throws IOException {
        PointCloud cloud = result.points();
        // A run's file lies beside its summary, and scripts count the lines of its header.
        String remark = result.frames().isEmpty() ? Remarks.verdict(result, "comment") : "";
        folder.writeText(name, out -> {
            out.write("ply\nformat ascii 1.0\n" + remark + "element vertex " + cloud.size()
                    + "\nproperty float x\nproperty float y\nproperty float z\n"
                    + "property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n");
            for (int i = 0; i < cloud.size(); i++) {
                Vec3 point = cloud.point(i);
                int rgb = cloud.colour(i);
                out.write(Decimals.fixed(point.x(), 4) + " " + Decimals.fixed(point.y(), 4) + " "
                        + Decimals.fixed(point.z(), 4) + " " + (rgb >> 16) + " " + (rgb >> 8 & 0xFF) + " "
                        + (rgb & 0xFF) + "\n");
            }
        });
    }
}
