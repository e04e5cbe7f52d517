package dev.loupe.runtime.internal.footage;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import java.util.Optional;
import java.util.function.IntFunction;
import org.opencv.core.Size;

/**
 * Finds an input's {@link Layout}.
 *
 * @param opener opens one of its streams once more
 */
record LayoutSearch(IntFunction<FrameSource> opener, FootageRequest request) {
    /** Frames with this ratio of their sides may have two circles. */
    private static final double MIN_ASPECT_OF_PAIR = 1.7;

    private static final double MAX_RADIUS_DIFFERENCE = 0.03;

    /** Without {@code mayCrop}, a calibration or a tag has said what the frames show. */
    Layout find(FrameSource source, boolean mayCrop) {
        try {
            return search(source, mayCrop);
        } catch (InputException reportedInItsTurn) {
            return new Layout.Whole(false);
        }
    }

    private Layout search(FrameSource source, boolean mayCrop) {
        Survey survey = survey(0);
        if (!survey.hasStillBorder()) {
            return whole(survey, source);
        }
        Optional<Layout> cropped = circles(survey, source, mayCrop).or(() -> inset(survey));
        if (cropped.isPresent() || !request.masksFixedParts) {
            return cropped.filter(found -> mayCrop).orElseGet(() -> whole(survey, source));
        }
        return StillBackground.find(survey).<Layout>map(Layout.Turntable::new).orElseGet(() -> whole(survey, source));
    }

    private Survey survey(int stream) {
        try (FrameSource frames = opener.apply(stream)) {
            frames.skip(request.first);
            return new Survey(frames, Math.min(request.end, frames.frameCount().orElse(request.end)) - request.first);
        }
    }

    private static Layout whole(Survey survey, FrameSource source) {
        return new Layout.Whole(source.width() == 2 * source.height()
                && !survey.samples().isEmpty()
                && Pixels.wrapsRound(survey.samples().get(0)));
    }

    private Optional<Layout> inset(Survey survey) {
        return Inset.find(survey)
                .filter(crop -> request.masksFixedParts)
                .map(crop -> new Layout.Cropped(
                        crop,
                        "the picture lies in a still surround, so only the " + crop
                                + " are used; --no-auto-mask keeps the whole frames"));
    }

    /** Without {@code mayCrop} it matters only that there are circles, and not how they lie. */
    private Optional<Layout> circles(Survey survey, FrameSource source, boolean mayCrop) {
        int width = source.width() / survey.factor();
        if (source.width() >= MIN_ASPECT_OF_PAIR * source.height()) {
            Optional<ImageCircle> left = ImageCircle.find(survey, 0, width / 2);
            Optional<ImageCircle> right = ImageCircle.find(survey, width / 2, width / 2);
            if (left.isPresent() && right.isPresent()) {
                return Optional.of(
                        mayCrop ? pair(source, survey, left.get(), survey, right.get()) : whole(survey, source));
            }
        }
        return ImageCircle.find(survey, 0, width).map(circle -> {
            Survey second = mayCrop && source.streamCount() == 2 ? survey(1) : null;
            ImageCircle other =
                    second == null ? null : ImageCircle.find(second, 0, width).orElse(null);
            return second != null && other != null
                    ? pair(source, survey, circle, second, other)
                    : single(source, survey, circle, "the picture is a circle, so the lens is taken for a fisheye");
        });
    }

    private static Layout single(FrameSource source, Survey survey, ImageCircle circle, String notice) {
        Size reach = circle.reach(survey.factor(), source.width(), source.height());
        return new Layout.Cropped(circle.crop(0, survey.factor(), reach), notice);
    }

    /** Two circles that do not meet at a seam may be a stereo pair, whose cameras lie too far apart for a rig. */
    private static Layout pair(FrameSource source, Survey ofFront, ImageCircle front, Survey ofBack, ImageCircle back) {
        ImageCircle alike = new ImageCircle(back.x(), back.y(), front.radius());
        Optional<Seam> seam = Math.abs(back.radius() / front.radius() - 1) > MAX_RADIUS_DIFFERENCE
                ? Optional.empty()
                : Seam.between(new Seam.Lens(ofFront.samples(), front), new Seam.Lens(ofBack.samples(), alike));
        if (seam.isEmpty()) {
            return single(
                    source,
                    ofFront,
                    front,
                    "the input has two image circles whose rims show nothing in common, so only the first is used, as a fisheye");
        }
        int factor = ofFront.factor();
        Size one = front.reach(factor, source.width(), source.height());
        Size other = alike.reach(factor, source.width(), source.height());
        Size reach = new Size(Math.min(one.width, other.width), Math.min(one.height, other.height));
        return new Layout.BackToBack(
                front.crop(0, factor, reach), alike.crop(ofBack.equals(ofFront) ? 0 : 1, factor, reach), seam.get());
    }
}
