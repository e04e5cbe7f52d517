package dev.loupe.runtime.internal.footage;

import com.google.common.collect.Sets;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.UnreadableFrameException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The frames of a rig's cameras, stacked. Their times are the first camera's. */
record RigSource(Rig rig, List<FrameSource> sources) implements FrameSource {
    /** Refuses folders in which one camera's gap would pair every later image with the wrong station. */
    static void requireInStep(List<Path> folders, List<FrameSource> sources) {
        Set<String> first = numberedFiles(folders.get(0));
        for (int i = 1; i < folders.size(); i++) {
            Set<String> names = numberedFiles(folders.get(i));
            if (!Collections.disjoint(first, names) && !first.equals(names)) {
                boolean lacksHere = !names.containsAll(first);
                throw new InputException(folders.get(lacksHere ? i : 0) + " has no image "
                        + Collections.min(lacksHere ? Sets.difference(first, names) : Sets.difference(names, first))
                        + ", which " + folders.get(lacksHere ? 0 : i)
                        + " has; a rig needs every camera's image at every station");
            }
            int expected = sources.get(0).frameCount().orElse(0);
            int count = sources.get(i).frameCount().orElse(0);
            if (count != expected) {
                throw new InputException(folders.get(i) + " has " + count + " images and " + folders.get(0) + " has "
                        + expected + "; a rig needs every camera's image at every station");
            }
        }
    }

    private static Set<String> numberedFiles(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches("(?!\\.).*\\d.*\\.\\w+"))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .collect(Collectors.toSet());
        } catch (IOException e) {
            throw InputException.of(folder, e);
        }
    }

    @Override
    public int width() {
        return rig.width();
    }

    @Override
    public int height() {
        return rig.height();
    }

    @Override
    public OptionalInt frameCount() {
        return sources.get(0).frameCount();
    }

    /** Empty once any of them has ended. */
    static List<Frame> nextOfEach(List<FrameSource> sources) {
        List<Frame> frames = new ArrayList<>();
        UnreadableFrameException damage = null;
        for (FrameSource source : sources) {
            try {
                source.next().ifPresent(frames::add);
            } catch (UnreadableFrameException e) {
                // The other cameras must still move on.
                damage = e;
            }
        }
        if (damage != null) {
            throw damage;
        }
        return frames.size() < sources.size() ? List.of() : frames;
    }

    @Override
    public Optional<Frame> next() {
        List<Frame> frames = nextOfEach(sources);
        if (frames.isEmpty()) {
            return Optional.empty();
        }
        List<Image> images = frames.stream().map(Frame::image).toList();
        List<Image> masks = frames.stream().map(Pixels::maskOf).toList();
        Frame first = frames.get(0);
        return Optional.of(new Frame(first.index(), first.time(), rig.stack(images)).withMask(rig.stack(masks)));
    }

    @Override
    public void skip(int count) {
        sources.forEach(source -> source.skip(count));
    }

    @Override
    public List<String> damage() {
        return sources.stream().flatMap(source -> source.damage().stream()).toList();
    }

    @Override
    public List<String> warnings() {
        return sources.stream().flatMap(source -> source.warnings().stream()).toList();
    }

    @Override
    public void close() {
        sources.forEach(FrameSource::close);
    }
}
