package dev.loupe.flow;

import dev.loupe.api.input.Image;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.track.PointTracker;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import jakarta.inject.Inject;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfFloat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Size;
import org.opencv.core.TermCriteria;
import org.opencv.imgproc.Imgproc;
import org.opencv.video.Video;

@Part(name = "lucas-kanade", doc = "Pyramidal Lucas-Kanade on the image less its shading, checked backwards.")
final class LucasKanade implements PointTracker {
    private static final double MAX_ROUND_TRIP_PIXELS = 1;
    private static final int MIN_LEVEL_SIDE_PIXELS = 24;

    @Inject
    LucasKanade() {
        OpenCv.load();
    }

    /** The image less its shading, so that a change of exposure does not drag the flow. */
    @Override
    public Image prepare(Image image) {
        try (Mats mats = new Mats()) {
            Mat whole = mats.own(OpenCv.view(mats.keep(image)));
            Mat detail = mats.create();
            int side = 2 * (int) (Math.sqrt((double) image.width() * image.height()) / 20) + 1;
            Imgproc.blur(whole, detail, new Size(side, side));
            Core.addWeighted(whole, 1, detail, -1, 128, detail);
            return OpenCv.toImage(detail);
        }
    }

    @Override
    public float[] track(Image from, Image to, float[] points, float[] predicted, int window) {
        float[] ends = predicted.clone();
        if (ends.length == 0) {
            return ends;
        }
        int levels = Math.max(1, Math.getExponent(Math.min(to.width(), to.height()) / (double) MIN_LEVEL_SIDE_PIXELS));
        byte[] found = flow(from, to, points, ends, window, levels);
        float[] returns = points.clone();
        byte[] returned = flow(to, from, ends, returns, window, 0);
        for (int i = 0; i < found.length; i++) {
            double miss = Math.abs(returns[2 * i] - points[2 * i]) + Math.abs(returns[2 * i + 1] - points[2 * i + 1]);
            if (found[i] == 0 || returned[i] == 0 || !(miss < MAX_ROUND_TRIP_PIXELS)) {
                Arrays.fill(ends, 2 * i, 2 * i + 2, Float.NaN);
            }
        }
        return ends;
    }

    /** Improves the guesses in {@code ends}, and returns which were found. */
    private static byte[] flow(Image from, Image to, float[] starts, float[] ends, int window, int levels) {
        try (Mats mats = new Mats()) {
            Mat first = mats.own(OpenCv.view(mats.keep(from)));
            Mat second = mats.own(OpenCv.view(mats.keep(to)));
            MatOfPoint2f origins = mats.own(points(starts));
            MatOfPoint2f moved = mats.own(points(ends));
            MatOfByte found = mats.own(new MatOfByte());
            MatOfFloat errors = mats.own(new MatOfFloat());
            Size size = new Size(window, window);
            TermCriteria stop = new TermCriteria(TermCriteria.COUNT | TermCriteria.EPS, 10, 0.03);
            int flags = Video.OPTFLOW_USE_INITIAL_FLOW | Video.OPTFLOW_LK_GET_MIN_EIGENVALS;
            Video.calcOpticalFlowPyrLK(first, second, origins, moved, found, errors, size, levels, stop, flags, 1e-4);
            moved.get(0, 0, ends);
            return OpenCv.bytes(found);
        }
    }

    private static MatOfPoint2f points(float[] coordinates) {
        MatOfPoint2f points = new MatOfPoint2f();
        points.alloc(coordinates.length / 2);
        points.put(0, 0, coordinates);
        return points;
    }
}
