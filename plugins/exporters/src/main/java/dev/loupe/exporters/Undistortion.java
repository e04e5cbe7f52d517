package dev.loupe.exporters;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.Warp;
import dev.loupe.toolkit.calibration.RollingCamera;
import java.util.LinkedHashMap;
import java.util.Map;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** Renders views from real cameras' pictures. It remembers where the pixels come from for the last few. */
final class Undistortion {
    /** Enough for the faces of a rig, each at two sizes. */
    private static final int MAX_WARPS = 12;

    private static final long MAX_CACHED_PIXELS = 32L << 20;

    /** A moving camera needs a new warp for each picture, so that is exact only on a grid. */
    private static final int ROLLING_CELL_PIXELS = 4;

    /** Oldest first. */
    private final Map<Rendering, Warp> warps = new LinkedHashMap<>();

    /** A view at its size over {@code shrink}, from a picture {@code scale} times as large as its camera. */
    record Rendering(PinholeView view, int shrink, CameraModel camera, LensBend bend, int scale) {
        private long pixels() {
            return (long) (view.width() / shrink) * (view.height() / shrink);
        }

        private Warp warp() {
            LensBend undo = new LensBend(-bend.coefficient());
            return new Warp(
                    view.width() / shrink,
                    view.height() / shrink,
                    camera instanceof RollingCamera ? ROLLING_CELL_PIXELS : 1,
                    (x, y, pixel) -> {
                        camera.project(undo.apply(view.bearing((x + 0.5) * shrink, (y + 0.5) * shrink)), pixel);
                        pixel[0] = (pixel[0] + 0.5) * scale - 0.5;
                        pixel[1] = (pixel[1] + 0.5) * scale - 0.5;
                    });
        }
    }

    Mat render(Rendering wanted, Mat picture, Mats mats) {
        while (!warps.containsKey(wanted) && (warps.size() >= MAX_WARPS || cachedPixels() > MAX_CACHED_PIXELS)) {
            warps.remove(warps.keySet().iterator().next());
        }
        return warps.computeIfAbsent(wanted, Rendering::warp)
                .apply(picture, Imgproc.INTER_CUBIC, Core.BORDER_REPLICATE, mats);
    }

    private long cachedPixels() {
        return warps.keySet().stream().mapToLong(Rendering::pixels).sum();
    }
}
