"""A contract for import-linter."""

from importlinter import Contract, ContractCheck, output


class NoImportOfOwnPackage(Contract):
    def check(self, graph, verbose):
        circles = [
            f"{module} -> {imported}"
            for module in sorted(graph.modules)
            for imported in graph.find_modules_directly_imported_by(module)
            # A compiled kernel is unknown to the graph, which has its root package in its place.
            if module.startswith(f"{imported}.") and imported != "fairseat_server"
        ]
        return ContractCheck(kept=not circles, metadata={"circles": circles})

    def render_broken_contract(self, check):
        for circle in check.metadata["circles"]:
            output.print_error(circle)
