"""Spells the types in rustdoc's JSON so that a move or a rename behind an alias changes nothing."""

from .release import Failed, Json


class Spelling:
    # Stands for a type or trait of ours that has no public path.
    PRIVATE = "{private}"

    def __init__(self, crate: Json, names: dict[tuple[str, ...], str], ours: set[str]) -> None:
        self.crate, self.names, self.ours = crate, names, ours

    def item(self, id: int) -> Json:
        item: Json = self.crate["index"][str(id)]
        return item

    def path(self, path: Json) -> str:
        alias = self.crate["index"].get(str(path["id"]), {}).get("inner", {}).get("type_alias")
        if alias and not alias["generics"]["params"]:
            return self.type(alias["type"])
        defined = self.crate["paths"].get(str(path["id"]), {}).get("path")
        if not defined or defined[0] in self.ours:
            name = self.names.get(tuple(defined or ()), self.PRIVATE)
        elif defined[0] in ["core", "alloc", "std"]:
            # `fmt::Error` and `io::Error` differ, but the standard library may move what is beneath those.
            name = f"{defined[1]}::Error" if defined[-1] == "Error" else defined[-1]
        else:
            name = f"{defined[0]}::{defined[-1]}"
        return name + self.arguments(path["args"])

    def arguments(self, arguments: Json | None) -> str:
        if not arguments:
            return ""
        if call := arguments.get("parenthesized"):
            return self.call(call["inputs"], call["output"])
        angled = arguments["angle_bracketed"]
        parts = [self.term(argument) for argument in angled["args"]]
        for constraint in angled["constraints"]:
            ((kind, value),) = constraint["binding"].items()
            parts.append(
                constraint["name"] + (f" = {self.term(value)}" if kind == "equality" else f": {self.bounds(value)}")
            )
        return f"<{', '.join(parts)}>" if parts else ""

    def term(self, term: Json) -> str:
        ((kind, value),) = term.items()
        return self.type(value) if kind == "type" else str(value if kind == "lifetime" else value["expr"])

    def call(self, inputs: list[Json], output: Json | None) -> str:
        return f"({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")

    def bounds(self, bounds: list[Json]) -> str:
        parts = []
        for bound in bounds:
            ((kind, value),) = bound.items()
            if kind == "trait_bound":
                parts.append("?" * (value["modifier"] == "maybe") + self.path(value["trait"]))
            elif kind == "use":
                parts.append(f"use<{', '.join(name for each in value for name in each.values())}>")
            else:
                parts.append(value)
        return " + ".join(sorted(set(parts)))

    def generics(self, generics: Json) -> str:
        """The parameters, each with its bounds wherever those were written."""
        bounds: dict[str, list[Json]] = {}
        for parameter in generics["params"]:
            of_type = parameter["kind"].get("type", {})
            if not of_type.get("is_synthetic"):
                bounds[parameter["name"]] = list(of_type.get("bounds", []))
        for predicate in generics["where_predicates"]:
            if bound := predicate.get("bound_predicate"):
                bounds.setdefault(self.type(bound["type"]), []).extend(bound["bounds"])
        parts = [f"{name}: {self.bounds(each)}" if each else name for name, each in bounds.items()]
        return f"<{', '.join(parts)}>" if parts else ""

    def function(self, function: Json) -> str:
        inputs = [ty for _, ty in function["sig"]["inputs"]]
        return self.generics(function["generics"]) + self.call(inputs, function["sig"]["output"])

    def type(self, ty: Json) -> str:
        kind, value = next(iter(ty.items()))
        match kind:
            case "resolved_path":
                return self.path(value)
            case "generic" | "primitive":
                return str(value)
            case "tuple":
                return f"({', '.join(map(self.type, value))})"
            case "slice":
                return f"[{self.type(value)}]"
            case "array":
                return f"[{self.type(value['type'])}; {value['len']}]"
            case "borrowed_ref":
                lifetime = f"{value['lifetime']} " if value["lifetime"] else ""
                return f"&{lifetime}{'mut ' * value['is_mutable']}{self.type(value['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(value)}"
            case "dyn_trait":
                return "dyn " + " + ".join(sorted(self.path(each["trait"]) for each in value["traits"]))
            case "function_pointer":
                return "fn" + self.call([ty for _, ty in value["sig"]["inputs"]], value["sig"]["output"])
            case "qualified_path":
                return f"{self.type(value['self_type'])}::{value['name']}"
        raise Failed(f"rustdoc has a kind of type that is unknown here: {kind}")
