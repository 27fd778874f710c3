#!/usr/bin/env python3
"""Writes a Rust file that compiles only while a release's public items keep their signatures.

Usage: record_api.py evenhue.json evenhue_{graph,files,run,cli}.json > api.rs

The inputs come from the latest release's checkout, which has the items of all before it, with
Rust 1.95:

    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS="-Zunstable-options --output-format json" cargo doc --no-deps \\
        --lib -p evenhue{,-graph,-files,-run,-cli} --features evenhue/std,evenhue-graph/petgraph
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

CRATES: list[Node] = [json.loads(Path(path).read_text()) for path in sys.argv[1:]]
# A path where an item is defined, and one where callers find it.
PUBLIC: dict[str, str] = {}
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq"}


def variant(node: Node | str) -> tuple[str, Any]:
    return (node, None) if isinstance(node, str) else next(iter(node.items()))


def exports(crate: Node, module: Node, prefix: str) -> Iterator[tuple[str, Node | None]]:
    for item in (crate["index"][str(id)] for id in module["inner"]["module"]["items"]):
        name = item["name"]
        if use := item["inner"].get("use"):
            name, item = use["name"], crate["index"].get(str(use["id"]))
        yield f"{prefix}::{name}", item
        if item and "module" in item["inner"]:
            yield from exports(crate, item, f"{prefix}::{name}")


class Writer:
    def __init__(self, crate: Node):
        self.crate = crate
        self.own_type = ""

    def items(self, ids: list[int]) -> list[Node]:
        return [self.crate["index"][str(id)] for id in ids if id is not None]

    def path(self, path: Node) -> str:
        parts = self.crate["paths"][str(path["id"])]["path"]
        if parts[0] in ("core", "alloc", "std"):
            name = f"std::{parts[1]}::{parts[-1]}"
        else:
            name = PUBLIC.get("::".join(parts), "::".join(parts))
        if not path.get("args"):
            return name
        kind, args = variant(path["args"])
        if kind == "parenthesized":
            output = f" -> {self.type(args['output'])}" if args["output"] else ""
            return f"{name}({', '.join(map(self.type, args['inputs']))}){output}"
        listed = [self.argument(*variant(arg)) for arg in args["args"]]
        listed += [
            f"{it['name']} = {self.type(it['binding']['equality']['type'])}"
            for it in args["constraints"]
        ]
        return f"{name}<{', '.join(listed)}>"

    def argument(self, kind: str, value: Any) -> str:
        return self.type(value) if kind == "type" else value["expr"] if kind == "const" else value

    def bounds(self, bounds: list[Node]) -> str:
        def bound(kind: str, value: Any) -> str:
            if kind == "trait_bound":
                return "?" * (value["modifier"] == "maybe") + self.path(value["trait"])
            return value if kind == "outlives" else ""

        return " + ".join(filter(None, (bound(*variant(each)) for each in bounds)))

    def type(self, node: Node) -> str:
        match variant(node):
            case "generic", "Self":
                return self.own_type
            case "generic" | "primitive", name:
                return name
            case "resolved_path", path:
                return self.path(path)
            case "borrowed_ref", to:
                return f"&{to['lifetime'] or ''} {'mut ' * to['is_mutable']}{self.type(to['type'])}"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "tuple", fields:
                return f"({''.join(self.type(field) + ',' for field in fields)})"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dyn:
                return f"(dyn {' + '.join(self.path(each['trait']) for each in dyn['traits'])})"
            case "qualified_path", path:
                return f"<{self.type(path['self_type'])} as {self.path(path['trait'])}>::{path['name']}"
        raise ValueError(node)

    def generics(self, *all: Node) -> tuple[str, str]:
        """The parameters in angle brackets, and the `where` clause."""
        lifetimes, others, clauses = [], [], []
        for generics in all:
            for parameter in generics["params"]:
                name, (kind, value) = parameter["name"], variant(parameter["kind"])
                if kind == "lifetime":
                    lifetimes.append(name)
                elif kind == "const":
                    others.append(f"const {name}: {self.type(value['type'])}")
                elif not value["is_synthetic"]:
                    others.append(f"{name}: {self.bounds(value['bounds'])}")
            for predicate in filter(
                None, (each.get("bound_predicate") for each in generics["where_predicates"])
            ):
                clauses.append(
                    f"{self.type(predicate['type'])}: {self.bounds(predicate['bounds'])}"
                )
        return f"<{', '.join(lifetimes + others)}>".replace(
            "<>", ""
        ), f" where {', '.join(clauses)}" if clauses else ""

    def call(self, callee: str, function: Node, *outer: Node) -> str:
        parameters, clause = self.generics(*outer, function["generics"])
        inputs = [self.type(input) for _, input in function["sig"]["inputs"]]
        output = self.type(function["sig"]["output"] or {"tuple": []})
        names = "abcdefghij"[: len(inputs)]
        listed = ", ".join(f"{name}: {input}" for name, input in zip(names, inputs, strict=True))
        # In a `let`, lifetimes are inferred, and no `impl Trait` may be named.
        typed = "" if "impl " in output else f": {output}"
        call = f"{callee}({', '.join(names)})"
        if function["header"]["is_const"]:
            return f"const fn f{parameters}({listed}){clause} {{ std::mem::forget::<{output}>({call}); }}"
        return f"fn f{parameters}({listed}){clause} {{ let _{typed} = {call}; }}"

    def implementation(self, block: Node) -> Iterator[str]:
        trait, generics = block["trait"], block["generics"]
        if (
            block["blanket_impl"]
            or block["is_negative"]
            or (trait and trait["path"] in UNSTABLE_TRAITS)
        ):
            return
        self.own_type = self.type(block["for"])
        parameters, clause = self.generics(generics)
        if trait:
            if not self.is_private(trait):
                bound = f"Checked: {self.path(trait)}"
                names = [
                    each["name"] for each in generics["params"] if "lifetime" not in each["kind"]
                ]
                inner = f"{parameters[:-1]}, {bound}>" if parameters else f"<{bound}>"
                yield f"fn f{parameters}(_: &{self.own_type}){clause} {{ fn is{inner}(){clause} {{}} is::<{', '.join([*names, self.own_type])}>() }}"
            return
        for item in self.items(block["items"]):
            kind, value = variant(item["inner"])
            callee = f"<{self.own_type}>::{item['name']}"
            if kind == "function":
                yield self.call(callee, value, generics)
            else:
                yield f"fn f{parameters}(_: &{self.own_type}){clause} {{ let _: {self.type(value['type'])} = {callee}; }}"

    def is_private(self, trait: Node) -> bool:
        parts = self.crate["paths"].get(str(trait["id"]), {"path": ["evenhue"]})["path"]
        return parts[0] not in ("core", "alloc", "std") and "::".join(parts) not in PUBLIC

    def pattern(self, path: str, item: Node, shape: Node | str) -> str:
        """A match arm that names each field with its type."""
        kind, value = variant(shape)
        ids = value if kind == "tuple" else value["fields"] if value else []
        is_open = (
            "non_exhaustive" in item["attrs"]
            or None in ids
            or (kind != "tuple" and value and value["has_stripped_fields"])
        )
        fields = [
            (field["name"], self.type(field["inner"]["struct_field"])) for field in self.items(ids)
        ]
        listed = [f"{name}: _{name}_" for name, _ in fields] + [".."] * bool(is_open)
        checks = "".join(f" let _: &{type} = _{name}_;" for name, type in fields)
        return f"{path} {{ {', '.join(listed)} }} => {{{checks} }}"

    def required(self, member: Node) -> str:
        """What an outside implementation of a trait must have for this member."""
        kind, value = variant(member["inner"])
        if kind == "assoc_type":
            return f"type {member['name']} = u64;"
        if value["has_body"]:
            return ""
        inputs = ", ".join(f"{name}: {self.type(input)}" for name, input in value["sig"]["inputs"])
        return (
            f"fn {member['name']}({inputs}) -> {self.type(value['sig']['output'])} {{ loop {{}} }}"
        )

    def checks(self, path: str, item: Node) -> Iterator[str]:
        kind, value = variant(item["inner"])
        if kind == "function":
            yield self.call(path, value)
        elif kind == "constant":
            yield f"const C: {self.type(value['type'])} = {path};"
        elif kind in ("struct", "enum"):
            parameters, clause = self.generics(value["generics"])
            own = f"{path}<{', '.join(each['name'] for each in value['generics']['params'])}>"
            if kind == "struct":
                arms = [self.pattern(path, item, value["kind"])]
            else:
                cases = self.items(value["variants"])
                arms = [
                    self.pattern(f"{path}::{case['name']}", case, case["inner"]["variant"]["kind"])
                    for case in cases
                ]
                arms += ["_ => {}"] * (
                    "non_exhaustive" in item["attrs"] or value["has_stripped_variants"]
                )
            yield f"fn f{parameters}(a: &{own}){clause} {{ match a {{ {' '.join(arms)} }} }}"
            for block in self.items(value["impls"]):
                yield from self.implementation(block["inner"]["impl"])
        elif kind == "trait":
            self.own_type = "Own"
            own = {"params": [], "where_predicates": []}
            bound = {"trait_bound": {"modifier": "none", "trait": {"id": item["id"]}}}
            own["params"].append(
                {"name": "Own", "kind": {"type": {"is_synthetic": False, "bounds": [bound]}}}
            )
            for member in self.items(value["items"]):
                if function := member["inner"].get("function"):
                    yield self.call(f"<Own as {path}>::{member['name']}", function, own)
            if not any(
                self.is_private(each["trait_bound"]["trait"])
                for each in value["bounds"]
                if "trait_bound" in each
            ):
                members = " ".join(map(self.required, self.items(value["items"])))
                yield f"struct Own; impl {path} for Own {{ {members.strip()} }}"
            for block in self.items(value["implementations"]):
                yield from self.implementation(block["inner"]["impl"])


def main() -> None:
    found = []
    for crate in CRATES:
        root = crate["index"][str(crate["root"])]
        for path, item in exports(crate, root, root["name"]):
            found.append((crate, path, item))
            if item and (defined := crate["paths"].get(str(item["id"]))):
                PUBLIC.setdefault("::".join(defined["path"]), path)
    print("//! The public items of a release, as record_api.py wrote them.\n\n#![allow(warnings)]")
    for crate, path, item in found:
        print(f"\nuse {path} as _;")
        for check in dict.fromkeys(Writer(crate).checks(path, item) if item else []):
            print(f"const _: () = {{ {re.sub(r'<>|(?<=&) ', '', check)} }};")


main()
