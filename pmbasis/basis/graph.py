"""The knowledge as graphs: what is composed from what, and which task reaches which mechanism."""

from collections.abc import Mapping

import networkx as nx

from pmbasis.basis.schema import Component, Mechanism, Task


def composition_cycles(components: Mapping[str, Component]) -> list[list[str]]:
    """One cycle from each tangle of components that include each other."""
    graph = nx.DiGraph([(name, inner) for name, found in components.items() for inner in found.includes])
    tangles = (graph.subgraph(names) for names in nx.strongly_connected_components(graph))
    return [[name for name, *_ in nx.find_cycle(t, min(t))] for t in tangles if t.number_of_edges()]


def coverage(mechanisms: Mapping[str, Mechanism], tasks: Mapping[str, Task]) -> tuple[dict[str, list[str]], list[str]]:
    """The mechanisms that each task covers, and those that no task but a renewal reaches."""
    graph: nx.DiGraph[tuple[str, str]] = nx.DiGraph()
    graph.add_nodes_from(("task", name) for name in tasks)
    graph.add_nodes_from(("mechanism", name) for name in mechanisms)
    graph.add_edges_from(
        (("task", task), ("mechanism", name))
        for name, mechanism in mechanisms.items()
        for task, effectiveness in mechanism.tasks.items()
        if effectiveness and task in tasks
    )
    covers = {task: [name for _, name in graph.successors(("task", task))] for task in tasks}
    gaps = [
        name for name in mechanisms if all(tasks[task].renews for _, task in graph.predecessors(("mechanism", name)))
    ]
    return covers, gaps
