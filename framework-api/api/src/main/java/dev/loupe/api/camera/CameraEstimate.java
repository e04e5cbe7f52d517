package dev.loupe.api.camera;

import dev.loupe.api.input.Calibration;
import java.util.List;
import java.util.Optional;

/**
 * What is believed about the camera of a run.
 *
 * @param calibration with its width and height
 * @param focalSigma the focal length's standard deviation, as a share of it; 0 for a calibration that states none
 * @param stretches the frames that were taken with other intrinsics, in order. The runtime resamples them, so that
 *     every part sees one camera
 */
public record CameraEstimate(Calibration calibration, Source source, double focalSigma, List<Stretch> stretches) {
    /** Where the focal length comes from. */
    public enum Source {
        /** A calibration, or a field of view that the user has fixed. */
        FILE,
        /** The input's own tags. */
        METADATA,
        /** The footage, or a guess that it could not improve. */
        ESTIMATED
    }

    /**
     * The frames from {@code first} to {@code last}, with their own intrinsics.
     *
     * @param device 0 for the run's own camera at another zoom; further cameras count from 1
     */
    public record Stretch(int first, int last, int device, Calibration calibration) {}

    public CameraEstimate {
        stretches = List.copyOf(stretches);
    }

    /** Empty for a frame that has the {@link #calibration}. */
    public Optional<Stretch> stretchOf(int frame) {
        return stretches.stream()
                .filter(stretch -> stretch.first() <= frame && frame <= stretch.last())
                .findFirst();
    }
}
