package dev.loupe.runtime;

import dev.loupe.api.input.InputException;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.run.Assembly;
import java.util.List;
import java.util.Optional;

/** A pipeline's parts outside a run, from {@link Loupe#assemble}: wired as in a run, with an empty map. */
public final class Parts implements AutoCloseable {
    private final Assembly parts;

    Parts(Assembly parts) {
        this.parts = parts;
    }

    /**
     * The part in a slot, by the slot's interface. It is made when it is first asked for.
     *
     * @throws InputException if the slot is {@code none}
     */
    public <T> T get(Class<T> slot) {
        return find(slot).orElseThrow(() -> new InputException("the pipeline has no " + slot.getSimpleName()));
    }

    /** The same, but empty if the slot is {@code none}. */
    public <T> Optional<T> find(Class<T> slot) {
        requireSlot(slot);
        return parts.slot(slot);
    }

    static void requireSlot(Class<?> type) {
        if (ExtensionPoint.of(type).filter(ExtensionPoint::isSlot).isEmpty()) {
            throw new InputException(type.getName() + " is not the interface of a pipeline's slot");
        }
    }

    /**
     * New instances of the parts in one of the pipeline's lists, by their interface, such as {@code FrameFilter}.
     */
    public <T> List<T> list(Class<T> kind) {
        return parts.list(kind);
    }

    /**
     * A new instance of one of the pipeline's checks.
     *
     * @throws InputException if it is not installed, is turned off or does not fit the pipeline
     */
    public ResultCheck check(String name) {
        return parts.check(name)
                .orElseThrow(() -> new InputException("the pipeline has no check '" + name + "' that can run"));
    }

    /** Closes the parts and stops their threads. */
    @Override
    public void close() {
        parts.close();
    }
}
