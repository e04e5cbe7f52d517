package dev.loupe.exporters;

import dev.loupe.api.map.Link;
import dev.loupe.api.map.MapView;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Quantiles;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/** The keyframes and links, in the world's unit. */
@Part(name = "g2o", doc = "graph.g2o, the largest map's keyframes and links as an SE(3) pose graph.")
public final class G2oExporter implements Exporter {
    /** The map keeps no covariances, so all links get the same sigmas. */
    private static final double SHIFT_SIGMA_IN_LINKS = 0.02;

    private static final double TURN_SIGMA_RADIANS = Math.toRadians(0.1);

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        MapView map = result.map();
        List<Integer> keyframes = result.largestMap();
        List<Link> links = keyframes.stream()
                .flatMap(id -> map.links(id).stream().filter(link -> link.b() == id))
                .toList();
        Function<Link, Pose> step = link ->
                link.aFromB().rigid().scaled(map.worldFromKeyframe(link.a()).scale());
        double length = Quantiles.median(links.stream()
                .mapToDouble(link -> step.apply(link).translation().norm())
                .toArray());
        double shift = length > 0 ? Math.pow(SHIFT_SIGMA_IN_LINKS * length, -2) : 1;
        // g2o's error of a turn is half its angle.
        double turn = Math.pow(TURN_SIGMA_RADIANS / 2, -2);
        String information = Rows.of(shift, 0, 0, 0, 0, 0, shift, 0, 0, 0, 0, shift, 0, 0, 0, turn, 0, 0, turn, 0, turn)
                .replace(".000000000", "");
        folder.writeText("graph.g2o", out -> {
            for (int id : keyframes) {
                out.write("VERTEX_SE3:QUAT " + id + " "
                        + Rows.ofPose(map.worldFromKeyframe(id).rigid()) + "\n");
            }
            for (Link link : links) {
                out.write("EDGE_SE3:QUAT " + link.a() + " " + link.b() + " " + Rows.ofPose(step.apply(link)) + " "
                        + information + "\n");
            }
        });
    }
}
