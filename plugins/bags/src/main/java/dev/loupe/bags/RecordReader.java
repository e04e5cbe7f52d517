package dev.loupe.bags;

import dev.loupe.api.input.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Walks through a file's records and into its chunks. It holds one message at a time, however large the chunks are. */
abstract class RecordReader implements Bag.Messages {
    /** {@code channels} are known beforehand, since the chunk that declares one may be damaged. */
    record Request(
            Path file, long start, Map<Integer, Bag.Topic> channels, Set<String> wanted, Consumer<String> warnings) {}

    private final Request request;
    private final Section outer;
    private final Map<Integer, Bag.Topic> channels;
    private final Map<Integer, Long> counts = new HashMap<>();
    private @Nullable Section chunk;
    private boolean ended;

    RecordReader(Request request) {
        this.request = request;
        channels = new HashMap<>(request.channels());
        try {
            outer = Section.ofFile(request.file(), request.start());
        } catch (IOException e) {
            throw InputException.of(request.file(), e);
        }
    }

    /** Reads one record, which gives a message only if it is one of a wanted topic. */
    abstract Optional<Bag.Message> record(Section in) throws IOException;

    static String cutShort(Path file) {
        return file + " is cut short or was never closed; the messages that it holds are used";
    }

    @Override
    public final Optional<Bag.Message> next() {
        Optional<Bag.Message> message = Optional.empty();
        while (message.isEmpty() && (chunk != null || (!ended && outer.left() > 0))) {
            try {
                if (chunk != null && chunk.left() == 0) {
                    chunk.verify();
                    leaveChunk();
                } else {
                    message = record(chunk == null ? outer : chunk);
                }
            } catch (IOException | BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
                passOver(e);
            }
        }
        return message;
    }

    /** A chunk's length is known, so the records after a damaged one can still be found. */
    private void passOver(Exception fault) {
        boolean cut = chunk == null ? fault instanceof EOFException : outer.left() == 0;
        String loss = chunk == null ? "the rest cannot be read" : "messages of that chunk may be missing or wrong";
        String damage = request.file() + " is damaged before byte " + outer.position() + "; " + loss;
        request.warnings().accept(cut ? cutShort(request.file()) : damage);
        ended |= chunk == null;
        leaveChunk();
    }

    final Map<Integer, Bag.Topic> channelsToTheEnd() {
        // With no topic wanted, this passes over every message and counts it.
        next();
        channels.replaceAll((id, topic) -> topic.withCount(counts.getOrDefault(id, 0L)));
        return channels;
    }

    final void declare(int channel, Bag.Topic topic) {
        channels.putIfAbsent(channel, topic);
    }

    final void count(int channel, long messages) {
        counts.merge(channel, messages, Long::sum);
    }

    /** Nothing that follows is a message. */
    final void end() {
        ended = true;
    }

    /** Reads or skips the {@code length} bytes of a message. */
    final Optional<Bag.Message> message(int channel, long recorded, Section in, long length) throws IOException {
        Bag.Topic topic = channels.get(channel);
        if (topic != null && request.wanted().contains(topic.name())) {
            return Optional.of(new Bag.Message(topic, recorded, in.bytes(length)));
        }
        in.skip(length);
        count(channel, 1);
        return Optional.empty();
    }

    /** The next {@code stored} bytes are records, of {@code size} bytes once unpacked. A {@code crc} of 0 is none. */
    final void enterChunk(String compression, long stored, long size, int crc) throws IOException {
        if (chunk != null) {
            throw new IOException("a chunk inside a chunk");
        }
        long start = outer.position();
        long present = Math.min(stored, outer.left());
        outer.skip(present);
        chunk = Section.ofChunk(request.file(), start, present, compression, size, crc);
    }

    private void leaveChunk() {
        if (chunk != null) {
            chunk.close();
            chunk = null;
        }
    }

    @Override
    public final void close() {
        ended = true;
        leaveChunk();
        outer.close();
    }
}
