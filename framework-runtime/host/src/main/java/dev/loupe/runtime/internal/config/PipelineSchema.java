package dev.loupe.runtime.internal.config;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.plugin.OptionType;
import dev.loupe.runtime.internal.plugin.PartType;
import java.util.List;

/** The JSON Schema of a pipeline file, for editors. Whether the parts fit together is beyond it. */
public record PipelineSchema(Catalog catalog) {
    public String toJson() {
        ObjectNode schema = JsonNodeFactory.instance
                .objectNode()
                .put("$schema", "https://json-schema.org/draft/2020-12/schema")
                .put("title", "Loupe pipeline")
                .put("type", "object")
                .put("additionalProperties", false);
        ObjectNode keys = schema.putObject("properties");
        keys.putObject("$schema").put("type", "string");
        keys.putObject("schema").put("const", PipelineConfig.SCHEMA);
        catalog.pipelines()
                .keySet()
                .forEach(keys.putObject("extends")
                        .put("type", "string")
                        .put("description", "An installed pipeline, or a file.")
                        .putArray("examples")::add);
        keys.putObject("description").put("type", "string");
        keys.putObject("seed").put("type", "integer");
        ObjectNode definitions = schema.putObject("$defs");
        for (ExtensionPoint slot : ExtensionPoint.slots()) {
            ArrayNode forms = keys.putObject(slot.key()).putArray("anyOf");
            forms.addObject().put("const", "none");
            forms.addObject().put("$ref", "#/$defs/" + slot.key());
            addParts(slot, definitions.putObject(slot.key()).putArray("anyOf"));
        }
        return schema.toPrettyString() + "\n";
    }

    /** An object needs no type, since it may change the options of the pipeline that it extends. */
    private void addParts(ExtensionPoint slot, ArrayNode forms) {
        forms.addObject().put("type", "object").put("maxProperties", 0);
        for (PartType part : catalog.parts(slot)) {
            forms.addObject()
                    .put("const", part.name())
                    .put("description", part.declared().doc());
            ObjectNode options = forms.addObject()
                    .put("type", "object")
                    .put("additionalProperties", false)
                    .putObject("properties");
            options.putObject("type")
                    .put("const", part.name())
                    .put("description", part.declared().doc());
            part.options().forEach(option -> describe(option, options.putObject(option.name())));
        }
    }

    private static void describe(OptionType option, ObjectNode json) {
        json.put("description", option.declared().doc());
        if (!option.declared().value().isEmpty()) {
            json.set("default", Json.parseValue(option.declared().value()));
        }
        Class<?> type = option.type();
        if (option.shared()) {
            ArrayNode forms = json.putArray("anyOf");
            forms.addObject().put("const", PartBinder.SHARED);
            forms.addObject()
                    .put("$ref", "#/$defs/" + option.holds().orElseThrow().key());
        } else if (option.holds().isPresent()) {
            json.put("$ref", "#/$defs/" + option.holds().get().key());
        } else if (type.isEnum()) {
            option.choices().keySet().forEach(json.putArray("enum")::add);
        } else if (type == List.class) {
            limit(option, json.put("type", "array").putObject("items").put("type", "number"));
        } else if (type == int.class || type == double.class) {
            limit(option, json.put("type", type == int.class ? "integer" : "number"));
        } else {
            json.put("type", type == boolean.class ? "boolean" : "string");
        }
    }

    private static void limit(OptionType option, ObjectNode json) {
        if (Double.isFinite(option.declared().min())) {
            json.put("minimum", option.declared().min());
        }
        if (Double.isFinite(option.declared().max())) {
            json.put("maximum", option.declared().max());
        }
    }
}
