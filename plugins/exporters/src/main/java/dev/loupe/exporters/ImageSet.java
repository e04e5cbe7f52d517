package dev.loupe.exporters;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PosedImage;
import dev.loupe.api.output.RunResult;
import dev.loupe.opencv.Mats;
import dev.loupe.opencv.OpenCv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.Rect;
import org.opencv.core.Size;
import org.opencv.imgcodecs.Imgcodecs;
import org.opencv.imgproc.Imgproc;

/** Writes a result's posed images to {@code images/} as ideal pinholes would have taken them. */
final class ImageSet {
    private static final int JPEG_QUALITY = 95;

    /** The brightest pixel of a black bar. */
    private static final int MAX_BAR_GREY = 10;

    /** One file; ids count from 1. */
    record Entry(int id, String name, PinholeView view, Pose worldFromCamera) {
        Pose viewFromWorld() {
            return new Pose(view.viewFromCamera(), Vec3.ZERO).times(worldFromCamera.inverse());
        }
    }

    /** An image while it is in memory. */
    record Rendered(Entry entry, PosedImage posed, Mat picture) {}

    private record BentCamera(CameraModel model, LensBend bend) {}

    private final RunResult result;
    private final OutputFolder folder;
    private final RollingShutter shutter;
    private final Undistortion undistortion = new Undistortion();
    private final Map<BentCamera, List<PinholeView>> views = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();

    ImageSet(RunResult result, OutputFolder folder) {
        this.result = result;
        this.folder = folder;
        shutter = new RollingShutter(result);
    }

    List<Entry> write(Consumer<Rendered> watcher) throws IOException {
        OpenCv.load();
        try {
            result.posedImages(posed -> add(posed, watcher));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        return entries;
    }

    private void add(PosedImage posed, Consumer<Rendered> watcher) {
        try (Mats mats = new Mats()) {
            Mat photo = mats.own(OpenCv.toMat(posed.photo()));
            if (photo.channels() == 1) {
                Imgproc.cvtColor(photo, photo, Imgproc.COLOR_GRAY2BGR);
            }
            LensBend bend = result.map().cameraOf(posed.keyframe()).bend();
            List<PinholeView> own = views.computeIfAbsent(
                    new BentCamera(posed.camera(), bend),
                    camera -> PinholeView.of(posed, bend, withoutBars(photo, mats)));
            CameraModel moving = shutter.cameraAt(posed.worldFromCamera(), posed.keyframe(), posed.camera());
            for (int i = 0; i < own.size(); i++) {
                String name = fileName(posed.name(), own.size() > 1 ? "-" + i : "");
                Entry entry = new Entry(entries.size() + 1, name, own.get(i), posed.worldFromCamera());
                Undistortion.Rendering rendering =
                        new Undistortion.Rendering(entry.view(), 1, moving, bend, posed.scale());
                Mat picture = undistortion.render(rendering, photo, mats);
                byte[] file = name.matches("(?i).*\\.png") ? png(picture, mats) : OpenCv.toJpeg(picture, JPEG_QUALITY);
                folder.write("images/" + name, out -> out.write(file));
                entries.add(entry);
                watcher.accept(new Rendered(entry, posed, picture));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** COLMAP's text ends a name at a blank. */
    private static String fileName(String name, String face) {
        String plain = name.replaceAll("[\\s\\h]", "_");
        return plain.replaceFirst("\\.\\w+$", "")
                + face
                + (plain.matches("(?i).*\\.(png|jpe?g)") ? plain.substring(plain.lastIndexOf('.')) : ".jpg");
    }

    static byte[] png(Mat picture, Mats mats) {
        MatOfByte bytes = mats.own(new MatOfByte());
        Imgcodecs.imencode(".png", picture, bytes);
        return bytes.toArray();
    }

    /** Bars come in pairs, unlike a night sky. */
    private static Rect withoutBars(Mat photo, Mats mats) {
        Mat lit = mats.create();
        Imgproc.cvtColor(photo, lit, Imgproc.COLOR_BGR2GRAY);
        Imgproc.blur(lit, lit, new Size(3, 3));
        Imgproc.threshold(lit, lit, MAX_BAR_GREY, 255, Imgproc.THRESH_BINARY);
        Rect box = Imgproc.boundingRect(lit);
        int across = box.empty() ? 0 : bar(box.x, photo.cols() - box.x - box.width);
        int down = box.empty() ? 0 : bar(box.y, photo.rows() - box.y - box.height);
        return new Rect(across, down, photo.cols() - 2 * across, photo.rows() - 2 * down);
    }

    /** With a margin for the blur and the ringing at its edge. */
    private static int bar(int one, int other) {
        return Math.min(one, other) > 0 && Math.abs(one - other) < 20 ? Math.max(one, other) + 8 : 0;
    }
}
