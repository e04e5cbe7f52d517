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
        ObjectNode schema = JsonNodeFactory.instance.objectNode();
        schema.put("$schema", "https://json-schema.org/draft/2020-12/schema").put("title", "Loupe pipeline");
        ObjectNode keys = closedObject(schema);
        keys.putObject("$schema").put("type", "string");
        keys.putObject("schema").put("const", PipelineConfig.SCHEMA);
        ObjectNode parent = keys.putObject("extends").put("type", "string");
        parent.put("description", "An installed pipeline, or a file.");
        catalog.pipelines().keySet().forEach(parent.putArray("examples")::add);
        keys.putObject("description").put("type", "string");
        keys.putObject("seed").put("type", "integer");
        ObjectNode definitions = schema.putObject("$defs");
        for (ExtensionPoint slot : ExtensionPoint.slots()) {
            ArrayNode forms = keys.putObject(slot.key()).putArray("anyOf");
            forms.addObject().put("const", "none");
            forms.addObject().put("$ref", "#/$defs/" + slot.key());
            addParts(slot, definitions.putObject(slot.key()).putArray("anyOf"));
        }
        addChecks(keys.putObject(CheckList.KEY).putArray("anyOf"));
        PartLists.KEYS.forEach((kind, key) -> {
            ArrayNode forms = keys.putObject(key).putArray("anyOf");
            forms.addObject().put("type", "string");
            forms.addObject().put("type", "array").putObject("items").put("$ref", "#/$defs/" + kind.key());
            addParts(kind, definitions.putObject(kind.key()).putArray("anyOf"));
        });
        keys.putObject(NeededPlugins.KEY)
                .put("type", "array")
                .putObject("items")
                .put("type", "string");
        return schema.toPrettyString() + "\n";
    }

    private void addChecks(ArrayNode forms) {
        forms.addObject().putArray("enum").add(CheckList.ALL).add(CheckList.NONE);
        ObjectNode names = closedObject(forms.addObject());
        for (PartType check : catalog.parts(ExtensionPoint.CHECK)) {
            ArrayNode own = names.putObject(check.name()).putArray("anyOf");
            own.addObject().put("const", CheckList.NONE);
            addPart(check, own);
        }
    }

    /** An object needs no type, since it may change the options of the pipeline that it extends. */
    private void addParts(ExtensionPoint slot, ArrayNode forms) {
        forms.addObject().put("type", "object").put("maxProperties", 0);
        catalog.parts(slot).forEach(part -> addPart(part, forms));
    }

    private static void addPart(PartType part, ArrayNode forms) {
        ObjectNode name = forms.addObject().put("const", part.name());
        name.put("description", part.declared().doc());
        ObjectNode options = closedObject(forms.addObject());
        options.set("type", name);
        part.options().forEach(option -> describe(option, options.putObject(option.name())));
    }

    /** Makes a schema that of an object with only the keys that are put into the answer. */
    private static ObjectNode closedObject(ObjectNode schema) {
        return schema.put("type", "object").put("additionalProperties", false).putObject("properties");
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
