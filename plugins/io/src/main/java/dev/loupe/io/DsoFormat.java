package dev.loupe.io;

import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

@Part(
        name = "dso",
        doc = "A DSO or TUM monoVO sequence: a folder with images or images.zip, and times.txt or camera.txt.")
final class DsoFormat implements InputFormat {
    @Override
    public Fit fit(Path input) {
        boolean laidOut = (Files.isDirectory(input.resolve("images"))
                        || Files.isRegularFile(input.resolve("images.zip")))
                && Stream.of("times.txt", "camera.txt").map(input::resolve).anyMatch(Files::isRegularFile);
        // The vignette is a picture, but no frame.
        return laidOut && ImageFiles.in(input).size() < 3 ? Fit.EXACT : Fit.NONE;
    }

    @Override
    public FrameSource open(Path input, Settings settings) {
        if (Files.isDirectory(input.resolve("images"))) {
            return new ImageFolderFormat().open(input.resolve("images"), settings);
        }
        Path archive = input.resolve("images.zip");
        try {
            FileSystem zip = FileSystems.newFileSystem(archive);
            try {
                Path root = zip.getPath("/");
                Path inside = Files.isDirectory(root.resolve("images")) ? root.resolve("images") : root;
                return ImageFolderFormat.open(archive, inside, List.of(input), settings)
                        .closing(zip);
            } catch (RuntimeException e) {
                zip.close();
                throw e;
            }
        } catch (IOException e) {
            throw InputException.of(archive, e);
        } catch (java.nio.file.ProviderNotFoundException e) {
            throw new InputException(archive + ": not a ZIP archive", e);
        }
    }
}
