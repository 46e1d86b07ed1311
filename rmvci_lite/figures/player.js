// Shows the pre-drawn frame that a figure's sliders point at.
((figure) => {
  const data = JSON.parse(figure.querySelector("script").textContent);
  const sliders = [...figure.querySelectorAll("input")];

  function show() {
    const frame = data.frames[sliders.map((slider) => slider.value).join()];
    figure.querySelectorAll("img").forEach((image, panel) => {
      image.src = data.images[frame[panel]];
    });
    figure.querySelectorAll("output").forEach((readout, i) => {
      readout.textContent = data.texts[i][sliders[i].value];
      sliders[i].setAttribute("aria-valuetext", readout.textContent);
    });
  }

  for (const slider of sliders) {
    slider.addEventListener("input", show);
    const button = slider.closest("div").querySelector("button");
    if (!button) continue;
    let timer = null;
    const pause = () => {
      clearInterval(timer);
      timer = null;
      button.textContent = "Play";
    };
    const advance = () => {
      slider.value = slider.value === slider.max ? 0 : Number(slider.value) + 1;
      show();
      if (slider.value === slider.max) pause();
    };
    slider.addEventListener("input", pause);
    button.addEventListener("click", () => {
      if (timer) return pause();
      timer = setInterval(advance, data.interval);
      button.textContent = "Pause";
      advance();
    });
  }
})(document.currentScript.parentElement);
