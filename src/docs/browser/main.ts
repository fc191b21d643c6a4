// Controls that need this script stay hidden until it has run.
document.documentElement.classList.add('scripted');
