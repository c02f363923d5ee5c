export interface Complex {
  re: number;
  im: number;
}

export function polar(magnitude: number, angle: number): Complex {
  return { re: magnitude * Math.cos(angle), im: magnitude * Math.sin(angle) };
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function multiply(...factors: Complex[]): Complex {
  return factors.reduce((a, b) => ({
    re: a.re * b.re - a.im * b.im,
    im: a.re * b.im + a.im * b.re,
  }));
}

export function divide(a: Complex, { re, im }: Complex): Complex {
  const norm = re * re + im * im;
  return multiply(a, { re: re / norm, im: -im / norm });
}

export function decibels({ re, im }: Complex): number {
  return 20 * Math.log10(Math.hypot(re, im));
}
