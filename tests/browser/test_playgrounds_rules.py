"""Each playground alone on a page: its numbers against the package's, and its rules."""

import re
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hands import Finger, Mouse, bring_into_view, button, point_in, slider
from playwright.sync_api import expect

import rmvci_lite as rl
from rmvci_lite.examples import running_example
from rmvci_lite.figures import playground
from rmvci_lite.figures._playgrounds.pipage import SECOND_GRAPH
from rmvci_lite.figures._widget import PREDRAW
from rmvci_lite.follower import FollowerProblem
from rmvci_lite.surrogate import solve_by_duality

pytestmark = pytest.mark.browser

NAMES = ["odds", "square", "pipage", "ratio"]
NETWORK = running_example()


@cache
def html_of(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(PREDRAW, "1")
        return playground(name)._repr_mimebundle_()[0]["text/html"]


@pytest.fixture
def open_alone(page, tmp_path):
    def open_playground(name, copies=1):
        path = tmp_path / "alone.html"
        head = '<!doctype html><meta charset="utf-8"><body style="margin: 60vh 16px">'
        path.write_text(head + html_of(name) * copies, "utf-8")
        page.goto(path.as_uri())
        return page.locator(".rmvci-playground")

    return open_playground


def choose(card, *names):
    """Press buttons with no pointer, which is quick. Other tests use real hands."""
    for name in names:
        button(card, name).dispatch_event("click")


def number(card, selector):
    return float(card.locator(selector).text_content())


def status(card):
    return card.get_by_role("status").inner_text()


def rounded(value, places):
    return pytest.approx(value, abs=0.5001 * 10**-places)


def shown_rota(card):
    rows = card.get_by_role("slider").evaluate_all(
        "sliders => sliders.map(s => [s.ariaLabel, s.valueAsNumber])"
    )
    return {frozenset(label.split(" + ")): nights for label, nights in rows if nights}


def strategy_of(rota):
    total = sum(rota.values())
    return rl.Strategy({posts: nights / total for posts, nights in rota.items()})


def set_rota(card, *nights):
    pairs = "Dale + Elm", "Dale + Ford", "Elm + Ford", "Birch + Cove"
    for pair, count in zip(pairs, nights, strict=True):
        slider(card, pair).fill(str(count))


def shown_point(card):
    texts = card.locator(".pg-vertex-readout").all_text_contents()
    return dict(zip(NETWORK, map(float, texts), strict=True))


def test_the_odds_lose_what_the_package_says(open_alone):
    card, rng, game = open_alone("odds"), Random(1), rl.Game(NETWORK, 2, 3)
    for _ in range(12):
        pair = sorted(rng.sample(list(NETWORK), 2))
        choose(card, *pair)
        slider(card, " + ".join(pair)).fill(str(rng.randint(0, 15)))

        rota = shown_rota(card)
        strategy = strategy_of(rota)
        loss = rl.best_response(game, strategy).value
        assert number(card, ".pg-score") == rounded(loss, 2)
        is_struck = card.locator(".pg-strike").evaluate_all(
            "diamonds => diamonds.map(d => d.matches('.pg-on'))"
        )
        attack = [v for v, struck in zip(NETWORK, is_struck, strict=True) if struck]
        assert game.expected_payoff(strategy, attack) == pytest.approx(loss)
        assert card.locator(".pg-vertex-readout").all_text_contents() == [
            f"{q:.0%}" if 1e-9 < q < 1 - 1e-9 else ""
            for q in strategy.marginals(NETWORK).values()
        ]


@pytest.mark.parametrize("nights", [(11, 11, 8, 0), (22, 22, 16, 0)])
def test_the_right_numbers_reach_the_goal(open_alone, nights):
    card = open_alone("odds")
    set_rota(card, *nights)
    assert tuple(shown_rota(card).values()) == nights[:3]
    expect(card).to_have_attribute("data-goal", "reached")


def test_with_no_nights_there_is_no_loss_to_show(open_alone):
    card = open_alone("odds")
    set_rota(card, 0, 0, 0, 0)
    expect(card.locator(".pg-score")).to_have_text("–")
    expect(button(card, "Play 30 nights")).to_be_disabled()
    assert "NaN" not in card.locator(".pg-card").inner_html()


@pytest.mark.parametrize("nights", [(11, 11, 7, 1), (11, 11, 9, 0), (12, 11, 8, 0)])
def test_each_hint_near_the_goal_lowers_the_loss(open_alone, nights):
    card, game = open_alone("odds"), rl.Game(NETWORK, 2, 3)
    set_rota(card, *nights)
    losses = [rl.best_response(game, strategy_of(shown_rota(card))).value]
    while changes := re.findall(r"(from|to) (\w+ \+ \w+)", status(card)):
        for word, pair in changes:
            slider(card, pair).press("ArrowUp" if word == "to" else "ArrowDown")
        losses.append(rl.best_response(game, strategy_of(shown_rota(card))).value)
        assert losses[-1] < losses[-2]
    assert len(losses) > 1
    assert re.match("Goal reached|You are close. The best plan", status(card))


def test_the_nights_are_drawn_by_the_odds_and_add_up(page, open_alone):
    page.emulate_media(reduced_motion="reduce")
    card = open_alone("odds")
    set_rota(card, 23, 0, 7, 0)
    loss = rl.best_response(rl.Game(NETWORK, 2, 3), strategy_of(shown_rota(card))).value
    # Evenly spread "random" numbers, so that the mean is exactly the expected loss.
    page.evaluate("() => { let n = 0; Math.random = () => (n++ % 30 + 0.5) / 30 }")
    choose(card, "Play 30 nights")
    expect(card.locator(".pg-nights rect")).to_have_count(30)
    assert f"The mean of 30 nights is {loss:.2f}." in status(card)

    page.evaluate("() => { Math.random = () => 0 }")  # always the first pair
    choose(card, "Play 30 nights")
    unlucky = re.search(r"The mean of 60 nights is (\d+\.\d+)", status(card))
    assert abs(float(unlucky[1]) - loss) > 0.5

    page.evaluate("() => { let n = 0; Math.random = () => (n++ % 30 + 0.5) / 30 }")
    choose(card, "Play 3,000")
    settled = re.search(r"The mean of 3,060 nights is (\d+\.\d+)", status(card))
    assert float(settled[1]) == pytest.approx(loss, abs=0.06)


@pytest.mark.parametrize("kind", [Mouse, Finger])
def test_a_press_on_a_sliders_words_changes_nothing(page, open_alone, kind):
    hand, card = kind(page), open_alone("ratio")
    bring_into_view(card.locator(".pg-slider"))
    start = card.inner_text()
    for words in card.locator(".pg-slider > span").all():
        for down in 0.5, 0.9:
            hand.tap(point_in(words, 0.05, down))
    assert card.inner_text() == start


@pytest.mark.parametrize(
    ("name", "run"), [("odds", "Play 30 nights"), ("pipage", "Show the answer")]
)
def test_reset_stops_what_is_playing(page, open_alone, name, run):
    page.clock.install()
    card = open_alone(name)
    start = card.inner_text()
    choose(card, run)
    page.clock.run_for(1500)
    assert card.inner_text() != start
    choose(card, "Reset")
    page.clock.run_for(60_000)
    assert card.inner_text() == start


def test_the_square_shows_the_packages_f_and_l(page, open_alone):
    card, rng = open_alone("square"), Random(2)
    game, plot = rl.Game(nx.path_graph("uv"), 2, 2), card.locator(".pg-plot")
    bring_into_view(card.locator(".pg-handle"))
    for _ in range(12):
        qu, qv = rng.randint(0, 9), rng.randint(0, 9)
        habit, both = rng.choice(
            [
                ("apart", 10 * max(0, qu + qv - 10)),
                ("independently", qu * qv),
                ("together", 10 * min(qu, qv)),
            ]
        )
        x = {"u": rng.randint(1, 20) / 20, "v": rng.randint(0, 20) / 20}
        for end, tenths in ("u", qu), ("v", qv):
            slider(card, f"Chance of a guard at {end}").fill(str(tenths))
        choose(card, habit)
        page.mouse.click(*point_in(plot, x["u"], 1 - x["v"]))

        percents = {"uv": both, "u": 10 * qu - both, "v": 10 * qv - both}
        percents[""] = 100 - sum(percents.values())
        strategy = {frozenset(posts): p / 100 for posts, p in percents.items()}
        problem = FollowerProblem(game, strategy)
        ratio = problem.F(x) / problem.L(x)
        assert f"quv = {both / 100:.2f}" in card.inner_text()
        assert number(card, ".pg-value-L") == rounded(problem.L(x), 3)
        assert number(card, ".pg-value-F") == rounded(problem.F(x), 3)
        assert number(card, ".pg-score") == rounded(ratio, 3)

        depth = card.evaluate("""card => {
          const { e, f } = card.querySelector(".pg-handle").transform.baseVal[0].matrix;
          return [...card.querySelectorAll(".pg-shading polygon")]
            .filter((shade) => shade.isPointInFill(new DOMPoint(e, f))).length;
        }""")
        # Each shade is a step of 0.025. A point on an outline may count either way.
        assert depth - 0.1 <= (1 - ratio) / 0.025 <= depth + 1.1


def test_the_corner_of_the_square_has_no_ratio(page, open_alone):
    card = open_alone("square")
    Mouse(page).move_point(card, -0.1, 1.1, [])
    expect(card.locator(".pg-score")).to_have_text("–")
    assert "no ratio" in status(card)


@pytest.mark.parametrize(
    ("kind", "matroid"),
    [
        ("Uniform", rl.UniformMatroid(NETWORK, 3)),
        ("Graphic", rl.GraphicMatroid(SECOND_GRAPH)),
    ],
)
def test_a_move_ends_where_the_package_ends_it(open_alone, kind, matroid):
    card, rng = open_alone("pipage"), Random(3)
    problem = FollowerProblem(rl.Game(NETWORK, 0, matroid), {frozenset(): 1})
    choose(card, kind)
    handle, stops_by_rank = card.locator(".pg-handle"), 0
    for _ in range(10):
        (i, j), x = rng.sample(list(NETWORK), 2), shown_point(card)
        choose(card, i, j)
        for key, up, down in ("Home", j, i), ("End", i, j):
            handle.press(key)
            step = matroid.longest_step(x, {up: 1, down: -1})
            end = {**x, up: x[up] + step, down: x[down] - step}
            assert shown_point(card) == pytest.approx(end)
            assert number(card, ".pg-score") == rounded(problem.F(end), 2)
            if step < min(1 - x[up], x[down]) - 1e-9:
                stops_by_rank += 1
                rows = card.locator(".pg-limit.pg-tight").all_inner_texts()
                assert any(up in row and down not in row for row in rows)
        for _ in range(2):  # back from the end, so that fractions are left
            handle.press("ArrowLeft")
    assert bool(stops_by_rank) == (kind == "Graphic")


def test_a_whole_attack_does_not_count_if_f_fell(open_alone):
    card = open_alone("pipage")
    handle = card.locator(".pg-handle")
    handle.press("ArrowLeft")
    assert "F is lower" in status(card)
    for pair in ("Dale", "Elm"), ("Birch", "Ash"), ("Ford", "Cove"):
        choose(card, *pair)
        handle.press("End")
    assert set(shown_point(card).values()) == {0, 1}
    assert "decreased F" in status(card)
    assert card.locator(".pg-meter-fill").first.get_attribute("style") == "width: 0%;"
    expect(card).to_have_attribute("data-goal", "open")

    choose(card, *["Undo"] * 4)
    assert set(shown_point(card).values()) == {0.5}
    assert "decreased F" not in status(card)


def test_the_chosen_matroid_pressed_again_keeps_the_moves(open_alone):
    card = open_alone("pipage")
    card.locator(".pg-handle").press("End")
    choose(card, "Uniform")
    assert shown_point(card)["Dale"] == 1


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("pipage", ".pg-plot"),
        ("square", ".pg-plot"),
        ("odds", "[aria-label='Elm + Ford']"),
    ],
)
def test_a_finger_that_scrolls_past_changes_nothing(page, open_alone, name, part):
    finger, card = Finger(page), open_alone(name)
    bring_into_view(card.locator(".pg-body").first)
    start, scrolled = card.inner_text(), page.evaluate("scrollY")
    x, y = point_in(card.locator(part), 0.8, 0.3)
    finger.drag((x, y), (x + 3, y - 120))
    page.wait_for_function(f"scrollY > {scrolled}")
    assert card.inner_text() == start


def shown_outcomes(card):
    """The guards and the loss of the algorithm, and then those of the optimum."""
    return [
        (
            frozenset(outcome.locator(".pg-post.pg-on").all_text_contents()),
            number(outcome, "strong"),
        )
        for outcome in card.locator(".pg-outcome").all()
    ]


def test_the_ratio_is_that_of_the_packages_algorithm(open_alone):
    card, rng, were_tied = open_alone("ratio"), Random(4), set()
    graph = nx.empty_graph("ABCDEFG")
    choose(card, "Clear")
    for u, v in rng.sample(list(combinations(graph, 2)), 21):
        graph.add_edge(u, v, weight=rng.choice([10, 20, 20, rng.randint(1, 40)]))
        choose(card, u, v)
        slider(card, f"Weight of {u}{v}").fill(str(graph[u][v]["weight"]))
        (posts, loss), (best_posts, optimum) = shown_outcomes(card)

        game = rl.Game(graph, 3, 7)
        assert optimum == game.payoff(best_posts, graph)
        assert optimum == pytest.approx(rl.solve_exact(game).upper_bound)
        lp_value = solve_by_duality(game.degrees(), 3, 7).value
        lp_optima = {
            base: game.payoff(base, graph)
            for base in game.leader.bases()
            if sum(d for w, d in game.degrees().items() if w not in base)
            == pytest.approx(lp_value)
        }
        assert loss == lp_optima[posts] == min(lp_optima.values())
        solved = rl.solve(game).strategy
        assert game.expected_payoff(solved, graph) >= loss - 1e-6
        if optimum:
            assert number(card, ".pg-score") == rounded(loss / optimum, 3)

        note = card.locator(".pg-ties").inner_text()
        were_tied.add(len(lp_optima) > 1)
        if len(lp_optima) > 1:
            assert re.search(rf"so {len(lp_optima)} sets .* loses least", note)
        else:
            assert list(solved) == [posts] and "tie" not in note.split()
    assert were_tied == {False, True}


def test_a_ratio_of_exactly_the_goal_is_not_above_it(open_alone):
    card = open_alone("ratio")
    choose(card, "Show the answer")
    for pair in "AB", "AG":
        choose(card, *pair)
        slider(card, f"Weight of {pair}").fill("38")
    expect(card.locator(".pg-score")).to_have_text("1.900")
    expect(card).to_have_attribute("data-goal", "open")


def test_the_hints_lead_to_the_trap(open_alone):
    card = open_alone("ratio")
    choose(card, "Clear", *"ABEF")
    assert "Add an edge that shares a vertex" in status(card)
    choose(card, *"ACEF")
    assert "Make a lost edge heavier" in status(card)
    slider(card, "Weight of EF").fill("25")
    assert "Now change the weights." in status(card)
    choose(card, *"DG")
    assert "Try fewer edges." in status(card)


@pytest.mark.parametrize("kind", [Mouse, Finger])
def test_an_edge_is_drawn_by_a_drag_and_chosen_by_its_weight(page, open_alone, kind):
    hand, card = kind(page), open_alone("ratio")
    bring_into_view(button(card, "A"))
    hand.drag(point_in(button(card, "A")), point_in(button(card, "D")))
    expect(slider(card, "Weight of AD")).to_have_value("20")
    hand.press(card.locator(".pg-weight", has_text="16"))
    hand.slide(slider(card, "Weight of CD"), 0)
    expect(card.locator(".pg-weight", has_text="16")).to_have_count(0)


@pytest.mark.parametrize("name", NAMES)
def test_the_answer_and_reset_on_a_phone_leave_a_copy_alone(page, open_alone, name):
    page.set_viewport_size({"width": 340, "height": 700})
    page.clock.install()
    card, copy = open_alone(name, copies=2).all()
    start, height = card.inner_text(), card.bounding_box()["height"]

    button(card, "Show the answer").click()
    page.clock.run_for(60_000)
    expect(card).to_have_attribute("data-goal", "reached")
    assert card.bounding_box()["height"] == pytest.approx(height, abs=1)
    assert card.locator(".pg-card").evaluate("e => e.scrollWidth <= e.clientWidth")
    assert copy.inner_text() == start

    button(card, "Reset").click()
    assert card.inner_text() == start
