package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A pipeline's checks. Every installed check is on unless the pipeline turns it off, so that a new check also reaches
 * the pipelines that were written before it.
 *
 * @param on in the order of their names
 * @param off the names of those that are turned off
 * @param unfit why each of the others cannot work with this pipeline
 * @param isTurnedOff whether the pipeline leaves no check on, as opposed to there being none
 */
public record CheckList(List<PartConfig> on, List<String> off, List<String> unfit, boolean isTurnedOff) {
    public static final CheckList EMPTY = new CheckList(List.of(), List.of(), List.of(), false);

    static final String KEY = "checks";
    static final String ALL = "all";
    static final String NONE = "none";

    /** {@code setting} is the pipeline's: {@code all}, {@code none}, or an object with an entry for some checks. */
    static CheckList of(Catalog catalog, Setting setting, Slots slots) {
        List<PartType> installed = catalog.parts(ExtensionPoint.CHECK);
        requireKnown(setting, installed.stream().map(PartType::name).toList(), catalog);
        List<PartConfig> on = new ArrayList<>();
        List<String> off = new ArrayList<>();
        List<String> unfit = new ArrayList<>();
        for (PartType type : installed) {
            Setting given = setting.options().get(type.name());
            if (given == null ? setting.is(NONE) : given.is(NONE)) {
                off.add(type.name());
                continue;
            }
            Setting plain =
                    Setting.of(TextNode.valueOf(type.name()), setting.at().child(type.name()));
            // Only a mistake of the user's refuses the pipeline: they have not asked for the check.
            PartConfig chosen = given == null ? null : slots.bind(ExtensionPoint.CHECK, given.over(plain));
            try {
                on.add(slots.requireServed(chosen == null ? slots.bind(ExtensionPoint.CHECK, plain) : chosen));
            } catch (InputException e) {
                unfit.add(type.label() + " of plugin '" + type.plugin() + "' cannot be made: " + e.getMessage());
            }
        }
        boolean turnedOff = on.isEmpty() && unfit.isEmpty() && (setting.is(NONE) || !off.isEmpty());
        return new CheckList(List.copyOf(on), List.copyOf(off), List.copyOf(unfit), turnedOff);
    }

    private static void requireKnown(Setting setting, List<String> names, Catalog catalog) {
        if (setting.value().isPresent() && !setting.is(ALL) && !setting.is(NONE)) {
            throw setting.at()
                    .error("must be all, none, or an object with the checks' names as its keys, not "
                            + setting.value().get());
        }
        setting.options().forEach((name, check) -> {
            if (!names.contains(name)) {
                String help = Names.suggest(name, names) + catalog.brokenPluginsNote();
                throw check.at().error("no installed plugin has a check '" + name + "'" + help);
            }
            if (check.value().isPresent() && !check.is(name) && !check.is(NONE)) {
                throw check.at()
                        .error("must be none, " + name + ", or an object of options, not "
                                + check.value().get());
            }
            if (check.is(NONE) && !check.options().isEmpty()) {
                Setting option = check.options().values().iterator().next();
                throw option.at().error("the check '" + name + "' is 'none', which has no options");
            }
        });
    }

    /** As a pipeline file has it; empty if there is nothing to say. */
    Optional<JsonNode> toJson() {
        if (isTurnedOff) {
            return Optional.of(TextNode.valueOf(NONE));
        }
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        on.forEach(check -> json.set(check.type().name(), check.json()));
        off.forEach(name -> json.put(name, NONE));
        return json.isEmpty() ? Optional.empty() : Optional.of(json);
    }
}
