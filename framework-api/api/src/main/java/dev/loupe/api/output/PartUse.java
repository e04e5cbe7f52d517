package dev.loupe.api.output;

/**
 * How much a run used the part in one slot.
 *
 * @param type its name, or {@code none}
 * @param calls how often the runtime and the other parts called it
 */
public record PartUse(String type, long calls) {}
