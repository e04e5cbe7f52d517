package dev.loupe.flow;

import dev.loupe.api.math.Vec3;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfFloat;
import org.opencv.core.MatOfPoint2f;
import org.opencv.core.Size;
import org.opencv.core.TermCriteria;
import org.opencv.video.Video;

/** Pyramidal Lucas-Kanade from a guess, checked backwards. */
final class OpticalFlow {
    private static final double ROUND_TRIP = 1;
    private static final int MARGIN = 3;
    private static final int COARSEST_SIDE = 24;

    private final int window;

    OpticalFlow(int window) {
        OpenCv.load();
        this.window = window;
    }

    /** Slower, but it reaches twice as far from a poor guess. */
    OpticalFlow wider() {
        return new OpticalFlow(2 * window - 1);
    }

    /** {@code expected} gives the direction in which each track should appear. */
    List<Sighting> follow(Picture from, Picture to, List<Track> tracks, Function<Track, Vec3> expected, Lens lens) {
        List<Track> sought = new ArrayList<>();
        float[] starts = new float[2 * tracks.size()];
        float[] ends = new float[starts.length];
        double[] pixel = new double[2];
        for (Track track : tracks) {
            if (lens.project(expected.apply(track), pixel)) {
                int at = 2 * sought.size();
                starts[at] = (float) track.last.x();
                starts[at + 1] = (float) track.last.y();
                ends[at] = (float) pixel[0];
                ends[at + 1] = (float) pixel[1];
                sought.add(track);
            }
        }
        if (sought.isEmpty()) {
            return List.of();
        }
        int levels = Math.max(1, Math.getExponent(Math.min(to.width(), to.height()) / (double) COARSEST_SIDE));
        byte[] found = flow(from, to, starts, ends, sought.size(), levels);
        float[] returns = starts.clone();
        byte[] returned = flow(to, from, ends, returns, sought.size(), 0);
        List<Sighting> sightings = new ArrayList<>(sought.size());
        for (int i = 0; i < sought.size(); i++) {
            double miss = Math.abs(returns[2 * i] - starts[2 * i]) + Math.abs(returns[2 * i + 1] - starts[2 * i + 1]);
            if (found[i] != 0
                    && returned[i] != 0
                    && miss < ROUND_TRIP
                    && to.isOpen(ends[2 * i], ends[2 * i + 1], MARGIN)) {
                sightings.add(new Sighting(
                        sought.get(i), ends[2 * i], ends[2 * i + 1], lens.bearing(ends[2 * i], ends[2 * i + 1])));
            }
        }
        sightings.removeIf(sighting -> !sighting.bearing().isFinite());
        return sightings;
    }

    /** Improves the guesses in {@code ends}, and returns which were found. */
    private byte[] flow(Picture from, Picture to, float[] starts, float[] ends, int count, int levels) {
        try (Mats mats = new Mats()) {
            MatOfPoint2f moved = mats.own(points(ends, count));
            MatOfByte found = mats.own(new MatOfByte());
            Video.calcOpticalFlowPyrLK(
                    from.detail(),
                    to.detail(),
                    mats.own(points(starts, count)),
                    moved,
                    found,
                    mats.own(new MatOfFloat()),
                    new Size(window, window),
                    levels,
                    new TermCriteria(TermCriteria.COUNT | TermCriteria.EPS, 10, 0.03),
                    Video.OPTFLOW_USE_INITIAL_FLOW | Video.OPTFLOW_LK_GET_MIN_EIGENVALS,
                    1e-4);
            moved.get(0, 0, ends);
            return OpenCv.bytes(found);
        }
    }

    private static MatOfPoint2f points(float[] coordinates, int count) {
        MatOfPoint2f points = new MatOfPoint2f();
        points.alloc(count);
        points.put(0, 0, coordinates);
        return points;
    }
}
