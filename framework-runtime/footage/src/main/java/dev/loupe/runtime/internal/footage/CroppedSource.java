package dev.loupe.runtime.internal.footage;

import static java.util.Objects.requireNonNull;

import dev.loupe.api.input.FilteredSource;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.Photo;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.internal.camera.Crop;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Rect;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/** Parts of another source's frames, one below the other. They have one width, and may come from several streams. */
final class CroppedSource extends FilteredSource {
    /** A lens's rim is dark and blurred, and its edge would give corners that move with the camera. */
    private static final double RIM_SHARE = 0.02;

    private static final int RIM_PIXELS = 4;

    private final NavigableMap<Integer, FrameSource> streams;
    private final List<Crop> crops;
    private final Optional<Image> circles;

    private CroppedSource(NavigableMap<Integer, FrameSource> streams, List<Crop> crops) {
        super(requireNonNull(streams.firstEntry()).getValue());
        this.streams = streams;
        this.crops = crops;
        circles = crops.stream().anyMatch(crop -> crop.radius() > 0) ? Optional.of(circleMask()) : Optional.empty();
    }

    /** {@code opener} opens a stream by its number. */
    static FrameSource open(IntFunction<FrameSource> opener, List<Crop> crops) {
        NavigableMap<Integer, FrameSource> streams = new TreeMap<>();
        try {
            for (Crop crop : crops) {
                FrameSource stream = streams.computeIfAbsent(crop.stream(), opener::apply);
                if (!crop.liesWithin(stream.width(), stream.height())) {
                    throw new InputException(
                            "frames of " + stream.width() + "x" + stream.height() + " have no " + crop);
                }
                if (crop.width() != crops.get(0).width()) {
                    throw new InputException(
                            "the crops of a rig need one width, unlike " + crops.get(0) + " and " + crop);
                }
            }
            return new CroppedSource(streams, crops);
        } catch (RuntimeException e) {
            streams.values().forEach(FrameSource::close);
            throw e;
        }
    }

    private Image circleMask() {
        OpenCv.load();
        try (Mats mats = new Mats()) {
            List<Mat> masks = new ArrayList<>();
            for (Crop crop : crops) {
                Mat mask = mats.own(
                        new Mat(crop.height(), crop.width(), CvType.CV_8U, Scalar.all(crop.radius() > 0 ? 0 : 255)));
                int radius = (int) Math.max(0, (1 - RIM_SHARE) * crop.radius() - RIM_PIXELS);
                Imgproc.circle(
                        mask,
                        new Point(crop.width() / 2.0, crop.height() / 2.0),
                        radius,
                        Scalar.all(255),
                        Imgproc.FILLED);
                masks.add(mask);
            }
            Mat all = mats.create();
            Core.vconcat(masks, all);
            return OpenCv.toImage(all);
        }
    }

    @Override
    public int width() {
        return crops.get(0).width();
    }

    @Override
    public int height() {
        return crops.stream().mapToInt(Crop::height).sum();
    }

    @Override
    public Optional<Frame> next() {
        List<Frame> frames = RigSource.nextOfEach(List.copyOf(streams.values()));
        if (frames.isEmpty()) {
            return Optional.empty();
        }
        Frame first = frames.get(0);
        Frame cut = new Frame(
                first.index(),
                first.time(),
                stack(frames, Frame::image),
                first.mask().map(mask -> stack(frames, Pixels::maskOf)),
                first.colour().map(photo -> () -> photo(frames)));
        return Optional.of(circles.map(mask -> Images.masked(cut, mask)).orElse(cut));
    }

    private Image stack(List<Frame> frames, Function<Frame, Image> layer) {
        try (Mats mats = new Mats()) {
            return OpenCv.toImage(stack(
                    frames.stream()
                            .map(frame -> Images.view(layer.apply(frame), mats))
                            .toList(),
                    mats));
        }
    }

    private Photo photo(List<Frame> frames) {
        try (Mats mats = new Mats()) {
            List<Mat> photos = frames.stream()
                    .map(frame -> mats.own(OpenCv.toMat(OpenCv.photoOf(frame))))
                    .toList();
            if (photos.stream().anyMatch(photo -> photo.channels() == 3)) {
                photos.stream()
                        .filter(photo -> photo.channels() == 1)
                        .forEach(grey -> Imgproc.cvtColor(grey, grey, Imgproc.COLOR_GRAY2BGR));
            }
            return OpenCv.toPhoto(stack(photos, mats));
        }
    }

    /** From one picture for each stream. */
    private Mat stack(List<Mat> pictures, Mats mats) {
        List<Mat> parts = new ArrayList<>();
        for (Crop crop : crops) {
            Mat picture = pictures.get(streams.headMap(crop.stream()).size());
            parts.add(mats.own(picture.submat(new Rect(crop.left(), crop.top(), crop.width(), crop.height()))));
        }
        Mat all = mats.create();
        Core.vconcat(parts, all);
        return all;
    }

    @Override
    public Optional<String> fileName(int index) {
        return requireNonNull(streams.firstEntry()).getValue().fileName(index);
    }

    @Override
    public void skip(int count) {
        streams.values().forEach(stream -> stream.skip(count));
    }

    @Override
    public List<String> damage() {
        return streams.values().stream()
                .flatMap(stream -> stream.damage().stream())
                .distinct()
                .toList();
    }

    @Override
    public void close() {
        streams.values().forEach(FrameSource::close);
    }
}
