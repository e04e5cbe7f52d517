package dev.loupe.spark;

import dev.loupe.cli.task.Places;
import dev.loupe.cli.task.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Whatever file systems the cluster's Hadoop has. A plain path is this machine's, whichever of them is the default. */
record HadoopStorage(Configuration configuration) implements Storage {
    private static Path pathOf(String place) {
        return Places.isRemote(place) ? new Path(place) : new Path(new java.io.File(place).toURI());
    }

    /** Local files get no files of checksums beside them. */
    private FileSystem systemOf(String place) throws IOException {
        try {
            FileSystem system = pathOf(place).getFileSystem(configuration);
            return system instanceof LocalFileSystem local ? local.getRaw() : system;
        } catch (RuntimeException e) {
            throw new IOException(place + ": " + e.getMessage(), e);
        }
    }

    @Override
    public @Nullable String read(String file) throws IOException {
        try (InputStream in = systemOf(file).open(pathOf(file))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (FileNotFoundException absent) {
            return null;
        }
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        try {
            return Stream.of(systemOf(folder).listStatus(pathOf(folder)))
                    .map(HadoopStorage::entryOf)
                    .sorted(Comparator.comparing(Entry::name))
                    .toList();
        } catch (FileNotFoundException absent) {
            return List.of();
        }
    }

    private static Entry entryOf(FileStatus file) {
        return new Entry(file.getPath().getName(), file.isDirectory(), file.getLen(), file.getModificationTime());
    }

    @Override
    public void copy(String from, String to) throws IOException {
        if (!FileUtil.copy(systemOf(from), pathOf(from), systemOf(to), pathOf(to), false, configuration)) {
            throw new IOException("cannot copy " + from + " to " + to);
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        // Hadoop would move it into a folder that is there.
        if (systemOf(to).exists(pathOf(to)) || !systemOf(from).rename(pathOf(from), pathOf(to))) {
            throw new IOException("cannot rename " + from + " to " + to);
        }
    }

    @Override
    public void delete(String place) throws IOException {
        systemOf(place).delete(pathOf(place), true);
    }
}
