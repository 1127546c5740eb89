"""Steady states from a generator matrix over all states, with none of rapopt's product forms."""

import itertools

import numpy as np


def stationary(start, moves):
    """Each state reached from `start`, with its chance. `moves(state)` gives (next, rate) pairs.

    The states are eliminated one by one (Grassmann, Taksar and Heyman), which never subtracts.
    """
    states, rates = [start], {}
    for state in states:
        for following, rate in moves(state):
            if rate:
                rates[state, following] = rate
                if following not in states:
                    states.append(following)
    matrix = np.array([[rates.get((a, b), 0.0) for b in states] for a in states])
    for last in range(len(states) - 1, 0, -1):
        matrix[:last, last] /= matrix[last, :last].sum()
        matrix[:last, :last] += np.outer(matrix[:last, last], matrix[last, :last])
    weights = np.ones(len(states))
    for state in range(1, len(states)):
        weights[state] = weights[:state] @ matrix[:state, state]
    return dict(zip(states, weights / weights.sum(), strict=True))


def line_availability(parts, counts, crews, shutoff):
    """A and U of subsystems in series, and each one's U.

    `counts` has each subsystem's count of each type. `crews` is a crew for each, or one pool.
    """
    kinds = [(j, kind) for j, part in enumerate(parts) for kind in part.get("type", [part])]
    sizes = list(itertools.chain(*counts))

    def failed_in(state):
        return [
            sum(failed for failed, (owner, _) in zip(state, kinds, strict=True) if owner == j)
            for j in range(len(parts))
        ]

    def down_in(state):
        return [sum(counts[j]) - i < parts[j].get("k", 1) for j, i in enumerate(failed_in(state))]

    def moves(state):
        failed, down = failed_in(state), down_in(state)
        for place, (j, kind) in enumerate(kinds):
            if shutoff == "system" and any(down) and not down[j]:
                continue
            part, good = parts[j], sizes[place] - state[place]
            if good and (shutoff == "none" or not down[j]):
                dormancy = {"cold": 0, "warm": part.get("dormancy")}.get(part.get("standby"), 1)
                working = min(good, part.get("k", 1))
                rate = (working + dormancy * (good - working)) / kind["mttf"]
                yield (*state[:place], state[place] + 1, *state[place + 1 :]), rate
            if state[place]:
                queue, crew = (sum(failed), crews) if np.isscalar(crews) else (failed[j], crews[j])
                rate = state[place] * min(queue, crew) / queue / kind["mttr"]
                yield (*state[:place], state[place] - 1, *state[place + 1 :]), rate

    chances = stationary((0,) * len(kinds), moves)
    down, chance = np.array([down_in(state) for state in chances]), np.array([*chances.values()])
    return chance @ ~down.any(axis=1), chance @ down.any(axis=1), chance @ down
