//! Rational points in genus 1.
