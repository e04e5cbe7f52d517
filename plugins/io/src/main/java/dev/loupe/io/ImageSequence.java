package dev.loupe.io;

import dev.loupe.api.input.CameraTag;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import dev.loupe.opencv.FrameFactory;
import dev.loupe.opencv.Mats;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;

/** Image files as frames. The first that can be read sets the size. */
final class ImageSequence implements FrameSource {
    /** The number of 16-bit images, from all over the sequence, that tell how many bits the camera uses. */
    private static final int DEPTH_SAMPLES = 8;

    private final List<Path> files;
    private final double[] times;
    private final List<String> warnings;
    private final boolean anySize;
    private final int width;
    private final int height;
    private final int quarterTurns;
    private final FrameFactory frames;
    private int next;
    private Closeable archive = () -> {};

    /**
     * {@code origin} is the folder or the list that the files come from. Their times are in seconds. With
     * {@code anySize}, pictures of other sizes are fitted into the first one's.
     */
    ImageSequence(Path origin, List<Path> files, double[] times, List<String> warnings, boolean anySize) {
        this.anySize = anySize;
        this.files = files;
        this.times = times;
        this.warnings = new CopyOnWriteArrayList<>(warnings);
        frames = new FrameFactory(this.warnings::add);
        List<Path> missing = files.stream().filter(Files::notExists).toList();
        if (!missing.isEmpty()) {
            this.warnings.add(origin + " lists " + files.size() + " images, of which " + missing.size()
                    + " are missing, first " + missing.get(0));
        }
        try (Mats mats = new Mats()) {
            Map.Entry<ImageFile, Mat> readable = firstReadable(origin, mats);
            Mat first = readable.getValue();
            width = first.cols();
            height = first.rows();
            quarterTurns = readable.getKey().quarterTurns(first);
            if (first.depth() != CvType.CV_8U) {
                sampleDepth();
            }
        }
    }

    /** The archive that holds the images is closed with the sequence. */
    ImageSequence closing(Closeable holder) {
        archive = holder;
        return this;
    }

    private Map.Entry<ImageFile, Mat> firstReadable(Path origin, Mats mats) {
        String problem = "";
        for (Path path : files) {
            try {
                ImageFile file = new ImageFile(path);
                return Map.entry(file, file.grey(mats));
            } catch (InputException e) {
                problem =
                        problem.isEmpty() ? "none of its images can be read; the first is " + e.getMessage() : problem;
            }
        }
        if (problem.isEmpty()) {
            problem = "it has no images (PNG, JPEG, HEIC, BMP, TIFF, PNM or WebP)"
                    + (warnings.isEmpty() ? "" : "; " + String.join("; ", warnings));
        }
        throw new InputException(origin + ": " + problem);
    }

    private void sampleDepth() {
        for (int i = 0; i < files.size(); i += Math.max(1, files.size() / DEPTH_SAMPLES)) {
            try (Mats mats = new Mats()) {
                frames.sample(new ImageFile(files.get(i)).grey(mats));
            } catch (InputException reportedInItsTurn) {
                // The other samples will do.
            }
        }
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public int height() {
        return height;
    }

    @Override
    public OptionalInt frameCount() {
        return OptionalInt.of(files.size());
    }

    @Override
    public int quarterTurns() {
        return quarterTurns;
    }

    @Override
    public Optional<Frame> next() {
        if (next == files.size()) {
            return Optional.empty();
        }

        int index = next++;
        Path path = files.get(index);
        try (Mats mats = new Mats()) {
            ImageFile file = new ImageFile(path);
            Mat grey = file.grey(mats);
            boolean other = grey.cols() != width || grey.rows() != height;
            if (other && !anySize) {
                throw new InputException(path + " is " + grey.cols() + "x" + grey.rows() + ", and the first image "
                        + width + "x" + height);
            }
            Frame frame = frames.frame(index, times[index], path.toString(), grey, file::colour);
            return Optional.of(other ? new Letterbox(width, height).fit(frame) : frame);
        } catch (InputException e) {
            throw new UnreadableFrameException(index, times[index], String.valueOf(e.getMessage()));
        }
    }

    @Override
    public List<CameraTag> cameraTags() {
        List<CameraTag> tags = new ArrayList<>();
        for (int i = 0; i < files.size() && (anySize || tags.isEmpty()); i++) {
            Path file = files.get(i);
            Optional<Size> size = ImageFile.sizeOf(file);
            if (size.isPresent()) {
                CameraTag tag = new PhotoTags(file).describe(tags.isEmpty() ? 0 : i, size.get());
                boolean begins = tags.isEmpty()
                        ? tag.width() == width && tag.height() == height
                        : !tag.device().equals(tags.get(tags.size() - 1).device());
                if (begins) {
                    tags.add(tag);
                }
            }
        }
        return tags;
    }

    @Override
    public void skip(int count) {
        next = (int) Math.min(files.size(), (long) next + count);
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Optional<String> fileName(int index) {
        return Optional.of(ImageFiles.name(files.get(index)));
    }

    @Override
    public Map<String, Double> fileTimes() {
        Map<String, Double> byName = new HashMap<>();
        for (int i = 0; i < times.length; i++) {
            byName.putIfAbsent(ImageFiles.name(files.get(i)), times[i]);
        }
        return byName;
    }

    @Override
    public void close() {
        next = files.size();
        try {
            archive.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
