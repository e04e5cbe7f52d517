package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.input.CameraTag;
import java.util.List;
import java.util.Optional;

/**
 * How a camera came to be, and what a run may do with it.
 *
 * @param held whether it is only to be checked
 * @param tags the input's own, one for each device of the stretches
 */
public record CameraOrigin(
        CameraEstimate.Source source,
        boolean held,
        double focalSigma,
        List<CameraEstimate.Stretch> stretches,
        List<CameraTag> tags,
        Optional<Reduction> reduction) {
    public static final CameraOrigin GIVEN =
            new CameraOrigin(CameraEstimate.Source.FILE, true, 0, List.of(), List.of(), Optional.empty());
    /** A calibration that is to be refined, whose focal length may be off by a tenth. */
    public static final CameraOrigin ROUGH =
            new CameraOrigin(CameraEstimate.Source.FILE, false, 0.1, List.of(), List.of(), Optional.empty());

    static final CameraOrigin PANORAMA =
            new CameraOrigin(CameraEstimate.Source.METADATA, true, 0, List.of(), List.of(), Optional.empty());

    /** The input's own size, which was divided by the factor. */
    public record Reduction(int width, int height, int factor) {}

    CameraOrigin revised(CameraEstimate estimate) {
        return new CameraOrigin(estimate.source(), held, estimate.focalSigma(), estimate.stretches(), tags, reduction);
    }

    CameraOrigin reduced(List<CameraEstimate.Stretch> reducedStretches, Reduction by) {
        return new CameraOrigin(source, held, focalSigma, reducedStretches, tags, Optional.of(by));
    }

    /** Whether nothing at all was known of the lens. */
    public boolean isGuess() {
        return focalSigma == StartingCamera.GUESS_SIGMA;
    }

    /** Whether it starts from a field of view that the user gave. */
    public boolean isFromFieldOfView() {
        return focalSigma == StartingCamera.GIVEN_SIGMA;
    }

    public int reductionFactor() {
        return reduction.map(Reduction::factor).orElse(1);
    }
}
