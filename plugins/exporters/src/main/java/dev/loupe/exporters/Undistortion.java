package dev.loupe.exporters;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.opencv.Mats;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Renders views from real cameras' pictures. It remembers where the pixels come from for the last few. */
final class Undistortion {
    /** Enough for the faces of a rig, each at two sizes. */
    private static final int MAX_TABLES = 12;

    private static final long MAX_FLOATS = 64L << 20;

    private final Deque<Table> tables = new ArrayDeque<>();

    private record Key(PinholeView view, CameraModel camera, LensBend bend, int scale, int shrink) {}

    private record Table(Key key, List<float[]> rows) {}

    /** The view at its size over {@code shrink}, from a picture {@code scale} times as large as its camera. */
    Mat render(PinholeView view, int shrink, Mat picture, CameraModel camera, LensBend bend, int scale, Mats mats) {
        List<float[]> rows = places(new Key(view, camera, bend, scale, shrink));
        Mat places = mats.own(new Mat(rows.size(), view.width() / shrink, CvType.CV_32FC2));
        IntStream.range(0, rows.size()).forEach(y -> places.put(y, 0, rows.get(y)));
        Mat seen = mats.create();
        Imgproc.remap(picture, seen, places, mats.create(), Imgproc.INTER_CUBIC, Core.BORDER_REPLICATE);
        return seen;
    }

    private List<float[]> places(Key key) {
        for (Table table : tables) {
            if (table.key().equals(key)) {
                return table.rows();
            }
        }
        while (tables.size() >= MAX_TABLES
                || tables.stream()
                                .mapToLong(table -> (long) table.rows().size()
                                        * table.rows().get(0).length)
                                .sum()
                        > MAX_FLOATS) {
            tables.removeLast();
        }
        tables.addFirst(new Table(
                key,
                IntStream.range(0, key.view().height() / key.shrink())
                        .mapToObj(y -> row(key, y))
                        .toList()));
        return tables.getFirst().rows();
    }

    private float[] row(Key key, int y) {
        float[] places = new float[2 * (key.view().width() / key.shrink())];
        double[] pixel = new double[2];
        LensBend undo = new LensBend(-key.bend().coefficient());
        for (int x = 0; 2 * x < places.length; x++) {
            key.camera()
                    .project(undo.apply(key.view().bearing((x + 0.5) * key.shrink(), (y + 0.5) * key.shrink())), pixel);
            places[2 * x] = (float) ((pixel[0] + 0.5) * key.scale() - 0.5);
            places[2 * x + 1] = (float) ((pixel[1] + 0.5) * key.scale() - 0.5);
        }
        return places;
    }
}
