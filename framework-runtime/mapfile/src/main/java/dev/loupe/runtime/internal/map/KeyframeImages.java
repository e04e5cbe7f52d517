package dev.loupe.runtime.internal.map;

import com.google.common.primitives.Bytes;
import dev.loupe.api.feature.Keypoints;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.Photo;
import dev.loupe.api.map.Keyframe;
import dev.loupe.api.map.MapView;
import dev.loupe.api.output.KeyframePicture;
import dev.loupe.api.plugin.RunContext;
import dev.loupe.opencv.OpenCv;
import dev.loupe.runtime.internal.footage.SpillFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The keyframes' pictures: first those of a saved map, then the run's own. */
public final class KeyframeImages {

    /** A frame is held until its picture is made. */
    private static final int MAX_WAITING_FRAMES = 3;

    private final List<StoredCamera> savedCameras;
    private final Map<Integer, RunContext.Job<Supplier<KeyframePicture>>> pictures = new ConcurrentHashMap<>();
    private final Map<Integer, Image> masks = new ConcurrentHashMap<>();
    private final SpillFile file = new SpillFile();

    public KeyframeImages(MapData start) {
        for (MapData.Entry entry : start.keyframes()) {
            entry.picture().ifPresent(saved -> pictures.put(entry.keyframe().id(), () -> saved));
        }
        savedCameras = start.cameras();
    }

    public Optional<KeyframePicture> picture(int keyframe) {
        return stored(keyframe).map(Supplier::get);
    }

    /** The picture as it is now, to be read later. */
    Optional<Supplier<KeyframePicture>> stored(int keyframe) {
        return Optional.ofNullable(pictures.get(keyframe)).map(RunContext.Job::join);
    }

    public Optional<Image> mask(int keyframe) {
        return Optional.ofNullable(masks.get(keyframe));
    }

    /** Adds the colours of features that a keyframe has gained. */
    public void extend(int keyframe, Keypoints more, RunContext context) {
        pictures.computeIfPresent(
                keyframe,
                (id, job) -> context.start("pictures", () -> {
                    Supplier<KeyframePicture> earlier = job.join();
                    KeyframePicture old = earlier.get();
                    byte[] colours = Bytes.concat(old.colours(), coloursAt(Jpegs.photo(old.jpeg()), more));
                    return () -> {
                        KeyframePicture same = earlier.get();
                        return new KeyframePicture(same.jpeg(), same.thumbnail(), colours);
                    };
                }));
    }

    /** Makes a new keyframe's picture beside the frame loop. */
    public void add(int keyframe, Frame frame, Keypoints keypoints, RunContext context) {
        pictures.put(keyframe, context.start("pictures", () -> develop(frame, keypoints)));
        frame.mask().ifPresent(mask -> masks.put(keyframe, mask));
        pictures.computeIfPresent(keyframe - MAX_WAITING_FRAMES, (id, job) -> {
            Supplier<KeyframePicture> done = job.join();
            return () -> done;
        });
    }

    private Supplier<KeyframePicture> develop(Frame frame, Keypoints keypoints) {
        Photo photo = OpenCv.photoOf(frame);
        Supplier<byte[]> jpeg = file.keep(Jpegs.whole(photo));
        Supplier<byte[]> thumbnail = file.keep(Jpegs.thumbnail(photo));
        Supplier<byte[]> colours = file.keep(coloursAt(photo, keypoints));
        return () -> new KeyframePicture(jpeg.get(), thumbnail.get(), colours.get());
    }

    private static byte[] coloursAt(Photo photo, Keypoints keypoints) {
        byte[] colours = new byte[3 * keypoints.size()];
        for (int i = 0; i < keypoints.size(); i++) {
            int x = Math.max(0, Math.min(photo.width() - 1, Math.round(keypoints.x(i))));
            int y = Math.max(0, Math.min(photo.height() - 1, Math.round(keypoints.y(i))));
            for (int channel = 0; channel < 3; channel++) {
                colours[3 * i + channel] =
                        photo.pixels()[photo.channels() * (y * photo.width() + x) + (2 - channel) % photo.channels()];
            }
        }
        return colours;
    }

    /** A keyframe's frame, from its picture. A saved map keeps no masks. */
    public Optional<Frame> frame(Keyframe keyframe) {
        return picture(keyframe.id())
                .map(picture -> Jpegs.frame(keyframe.frame(), keyframe.time(), picture.jpeg(), mask(keyframe.id())));
    }

    /** Must be called on the thread that may read the map. */
    public MapData snapshot(MapView map, MapData.Making making) {
        return MapData.of(map, making, savedCameras, this);
    }
}
