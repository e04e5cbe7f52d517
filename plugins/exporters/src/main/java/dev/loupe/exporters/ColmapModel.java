package dev.loupe.exporters;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.exporters.ImageObservations.Observation;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Cameras, images and points in COLMAP's terms. Its ids count from 1, and a point needs two images. */
final class ColmapModel {
    private static final int PINHOLE = 1;

    private final List<ImageSet.Entry> images;
    private final List<PinholeView> cameras;
    private final List<ColmapPoint> points;
    private final Map<Integer, List<Observation>> inImage = new HashMap<>();
    private final Map<Observation, Integer> places = new HashMap<>();

    ColmapModel(List<ImageSet.Entry> images, List<ColmapPoint> points) {
        this.images = images;
        cameras = images.stream().map(ImageSet.Entry::view).distinct().toList();
        this.points = points;
        if (points.isEmpty()) {
            throw new InputException(
                    "no point of the map shows in two of the " + images.size() + " images; ask for more with --images");
        }
        for (ColmapPoint point : points) {
            for (Observation seen : point.observations()) {
                List<Observation> own = inImage.computeIfAbsent(seen.image().id(), id -> new ArrayList<>());
                places.put(seen, own.size());
                own.add(seen);
            }
        }
    }

    /** {@code place} goes before each file's name, and {@code remark} at the top of the text with the poses. */
    void writeTo(OutputFolder folder, String place, String remark) throws IOException {
        for (boolean binary : new boolean[] {false, true}) {
            String ending = binary ? ".bin" : ".txt";
            folder.write(place + "cameras" + ending, out -> writeCameras(new ColmapFields(out, binary)));
            folder.write(place + "images" + ending, out -> {
                out.write((binary ? "" : remark).getBytes(StandardCharsets.UTF_8));
                writeImages(new ColmapFields(out, binary));
            });
            folder.write(place + "points3D" + ending, out -> writePoints(new ColmapFields(out, binary)));
        }
    }

    private void writeCameras(ColmapFields out) throws IOException {
        out.begin("CAMERA_ID MODEL WIDTH HEIGHT FX FY CX CY", cameras.size());
        for (int i = 0; i < cameras.size(); i++) {
            PinholeView view = cameras.get(i);
            out.whole(i + 1, 4)
                    .named("PINHOLE", PINHOLE)
                    .whole(view.width(), 8)
                    .whole(view.height(), 8)
                    .reals(view.focal(), view.focal(), view.width() / 2.0, view.height() / 2.0)
                    .endRow();
        }
    }

    private void writeImages(ColmapFields out) throws IOException {
        out.begin("IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME, then a row of X Y POINT3D_ID", images.size());
        for (ImageSet.Entry image : images) {
            Pose pose = image.viewFromWorld();
            double[] q = pose.rotation().quaternion();
            Vec3 t = pose.translation();
            List<Observation> own = inImage.getOrDefault(image.id(), List.of());
            out.whole(image.id(), 4)
                    .reals(q[3], q[0], q[1], q[2], t.x(), t.y(), t.z())
                    .whole(cameras.indexOf(image.view()) + 1, 4)
                    .text(image.name())
                    .endRow()
                    .count(own.size());
            for (Observation seen : own) {
                out.reals(seen.pixel().x(), seen.pixel().y()).whole(seen.point() + 1, 8);
            }
            out.endRow();
        }
    }

    private void writePoints(ColmapFields out) throws IOException {
        out.begin("POINT3D_ID X Y Z R G B ERROR, then pairs of IMAGE_ID POINT2D_IDX", points.size());
        for (ColmapPoint point : points) {
            out.whole(point.observations().get(0).point() + 1, 8)
                    .reals(point.place().x(), point.place().y(), point.place().z())
                    .whole(point.rgb() >> 16, 1)
                    .whole(point.rgb() >> 8 & 0xFF, 1)
                    .whole(point.rgb() & 0xFF, 1)
                    .reals(point.meanError())
                    .count(point.observations().size());
            for (Observation seen : point.observations()) {
                out.whole(seen.image().id(), 4).whole(requireNonNull(places.get(seen)), 4);
            }
            out.endRow();
        }
    }
}
