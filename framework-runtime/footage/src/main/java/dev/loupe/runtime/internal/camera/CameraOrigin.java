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
        Optional<Reduction> reduction,
        Optional<Cropping> cropping) {
    static final CameraOrigin GIVEN = of(CameraEstimate.Source.FILE, true, 0);

    /** A calibration that is to be refined may be off by this share of its focal length. */
    private static final double ROUGH_SIGMA = 0.1;

    /** The input's own size, which was divided by the factor. */
    public record Reduction(int width, int height, int factor) {}

    /** The size of the input's frames, and the part of them that is used. It comes before any reduction. */
    public record Cropping(int width, int height, Crop crop) {}

    static CameraOrigin of(CameraEstimate.Source source, boolean held, double focalSigma) {
        return new CameraOrigin(source, held, focalSigma, List.of(), List.of(), Optional.empty(), Optional.empty());
    }

    /** For a file that is held. An estimate keeps its sigma. */
    public CameraOrigin fixed() {
        return of(CameraEstimate.Source.FILE, true, focalSigma);
    }

    /** For a file that is only the start of an estimate. */
    public CameraOrigin freed() {
        return of(source, false, focalSigma > 0 ? focalSigma : ROUGH_SIGMA);
    }

    CameraOrigin revised(CameraEstimate estimate) {
        return new CameraOrigin(
                estimate.source(), held, estimate.focalSigma(), estimate.stretches(), tags, reduction, cropping);
    }

    CameraOrigin reduced(List<CameraEstimate.Stretch> reducedStretches, Reduction by) {
        return new CameraOrigin(source, held, focalSigma, reducedStretches, tags, Optional.of(by), cropping);
    }

    public CameraOrigin cropped(Cropping from) {
        return new CameraOrigin(source, held, focalSigma, stretches, tags, reduction, Optional.of(from));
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
