package dev.loupe.exporters;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import java.util.LinkedHashMap;
import java.util.Map;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Renders views from real cameras' pictures. It remembers where the pixels come from for the last few. */
final class Undistortion {
    /** Enough for the faces of a rig, each at two sizes. */
    private static final int MAX_TABLES = 12;

    private static final long MAX_FLOATS = 64L << 20;

    /** Oldest first. */
    private final Map<Warp, float[]> tables = new LinkedHashMap<>();

    /** A view at its size over {@code shrink}, from a picture {@code scale} times as large as its camera. */
    record Warp(PinholeView view, int shrink, CameraModel camera, LensBend bend, int scale) {}

    Mat render(Warp warp, Mat picture, Mats mats) {
        int width = warp.view().width() / warp.shrink();
        int height = warp.view().height() / warp.shrink();
        while (!tables.containsKey(warp) && isFull()) {
            tables.remove(tables.keySet().iterator().next());
        }
        Mat places = mats.own(new Mat(height, width, CvType.CV_32FC2));
        places.put(0, 0, tables.computeIfAbsent(warp, missing -> table(missing, width, height)));
        Mat seen = mats.create();
        Imgproc.remap(picture, seen, places, mats.create(), Imgproc.INTER_CUBIC, Core.BORDER_REPLICATE);
        return seen;
    }

    private boolean isFull() {
        return tables.size() >= MAX_TABLES
                || tables.values().stream().mapToLong(table -> table.length).sum() > MAX_FLOATS;
    }

    private static float[] table(Warp warp, int width, int height) {
        float[] places = new float[2 * width * height];
        double[] pixel = new double[2];
        LensBend undo = new LensBend(-warp.bend().coefficient());
        for (int i = 0; i < width * height; i++) {
            int row = i / width;
            Vec3 bearing = warp.view().bearing((i % width + 0.5) * warp.shrink(), (row + 0.5) * warp.shrink());
            warp.camera().project(undo.apply(bearing), pixel);
            places[2 * i] = (float) ((pixel[0] + 0.5) * warp.scale() - 0.5);
            places[2 * i + 1] = (float) ((pixel[1] + 0.5) * warp.scale() - 0.5);
        }
        return places;
    }
}
